{# `count` pages with nothing but their footers, which are laid over the pages of the bound book. #}
{% include "typst/book-style.typ" %}

#set page(header: none, background: none, foreground: none, fill: none)
#for _ in range({{ count }} - 1) { pagebreak() }
