"""The laboratory in a browser. docs/laboratory-page.md describes it."""
