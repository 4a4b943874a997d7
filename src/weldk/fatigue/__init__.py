"""Formulas: handbook K, growth laws, closure, spectra, S-N lines and the failure assessment diagram."""
