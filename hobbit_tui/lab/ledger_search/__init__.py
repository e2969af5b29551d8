"""The searches that made the catalogues. Only a maintainer runs them; docs/catalogue.md says how."""
