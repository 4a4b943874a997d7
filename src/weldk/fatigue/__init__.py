"""Growth laws, life, spectra and S-N lines. Private: import from `weldk` itself."""
