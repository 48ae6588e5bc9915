-- The name under which an entry is shown. A person's rulings stand apart from their own work, as 'NAME (ruling)', so
-- that replay and export carry them like anyone's verdicts. Only the column is_ruling makes an entry a ruling.
CREATE MACRO _annotator(author, is_ruling) AS if(is_ruling, author || ' (ruling)', author);
