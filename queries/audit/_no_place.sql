-- Both ends of a predicate that is tied to no characters.
CREATE MACRO _no_place() AS -2;
