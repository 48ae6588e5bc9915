"""[incr tsdb()] profiles: folders of `@`-separated tables, with derivations, forests, MRSs and treebanking records."""
