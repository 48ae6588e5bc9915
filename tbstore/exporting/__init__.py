"""Write a version back out: as profiles, as each sentence's chosen analysis, or as the log of its human work."""
