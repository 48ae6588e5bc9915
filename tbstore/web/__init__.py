"""The pages of `tbstore serve`: a request in, a library call, a page out."""
