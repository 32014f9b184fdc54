"""The output formats: JSON, HTML, LaTeX and PDF."""
