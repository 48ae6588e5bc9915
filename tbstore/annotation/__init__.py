"""Human work: deciding, giving verdicts, and carrying both to a new version."""
