-- The `target` of a dependency tree's root, which has no head.
CREATE MACRO _root_target() AS -1;
