title: coughbook
author: The coughbook developers
copyright: "2026"
only_build_toc_files: true
exclude_patterns: [_build, ".*", data, lib, tests, "**.ipynb_checkpoints", "**.py"]

# For a plain `jupyter-book build .`; `coughbook build` executes with papermill instead.
execute:
  execute_notebooks: force
  timeout: -1

bibtex_bibfiles: [book/references.bib]

html:
  favicon: book/static/icon.svg
  extra_footer: Research software. It is not a medical device and cannot diagnose anyone.

sphinx:
  recursive_update: true
  config:
    # Jupyter Book's own list, less sphinx_thebe, which names a remote script in every page.
    extensions:
      - sphinx_togglebutton
      - sphinx_copybutton
      - myst_nb
      - jupyter_book
      - sphinx_comments
      - sphinx_external_toc
      - sphinx_design
      - sphinx_book_theme
      - sphinxcontrib.bibtex
      - sphinx-mathjax-offline
      - coughbook.building.extension
    autodoc_member_order: bysource
    autodoc_typehints: none
    autodoc_preserve_defaults: true
    autodoc_inherit_docstrings: false
    default_role: py:obj
    napoleon_use_ivar: true
    toc_object_entries_show_parents: hide
    bibtex_reference_style: author_year
    html_context: {default_mode: auto}
    # Without this, the theme adds a bar that holds only a second search box.
    html_theme_options: {navbar_persistent: []}
    html_domain_indices: false
    html_use_index: false
    html_static_path: [book/static]
    html_css_files: [coughbook.css]
    html_js_files: [coughbook.js]
    myst_heading_anchors: 3
    nb_execution_raise_on_error: true
    nb_execution_show_tb: true
