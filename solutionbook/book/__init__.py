"""Many problems and their variants as one document, quiz or table.

`read` gives a `Book`. `solving` draws its variants and has `variant` work out each one, through a `batch` that caches
and spreads the work. `document` puts the results in order for `pdf` and the templates; `quiz` and `records` export
them. `build` ties these together.
"""
