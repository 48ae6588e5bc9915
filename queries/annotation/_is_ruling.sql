-- Whether work under this name is a ruling. An adjudicator's rulings are logged as 'NAME (ruling)', apart from their
-- own work, so that replay and export carry them like anyone's verdicts.
CREATE MACRO _is_ruling(name) AS ends_with(name, ' (ruling)');
