site_name: beamstab
site_description: Stability of thin-walled beams
# Pages are files, so the site can be read from a folder as well as from a server.
use_directory_urls: false

theme:
  name: material
  font: false
  features: [navigation.tabs, navigation.indexes, navigation.footer, content.code.copy]
extra_css: [style.css]

hooks: [docs/hooks.py]
exclude_docs: |
  hooks.py
  __pycache__/

validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn

markdown_extensions:
  - tables
  - pymdownx.highlight
  - pymdownx.superfences
  - toc:
      permalink: true
      toc_depth: 3

plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          paths: [.]
          options:
            docstring_style: google
            # The tables of a member take their keys from pydantic's fields, which no signature shows.
            docstring_options: { warn_unknown_params: false, warn_missing_types: false }
            heading_level: 3
            show_root_heading: true
            show_root_full_path: false
            show_bases: false
            show_source: false
            separate_signature: true
            show_signature_annotations: true
            inherited_members: true
            filters: ["!^_"]

nav:
  - Home: index.md
  - Tutorial: tutorial.md
  - Gallery: gallery.md
  - User's guide:
      - guide/index.md
      - guide/page.md
      - guide/buckling.md
      - guide/flexible-web.md
      - guide/shell.md
      - guide/response.md
      - guide/sections.md
      - guide/flange.md
      - guide/checks.md
      - guide/aisc.md
      - guide/collapse.md
      - guide/combinations.md
      - guide/report.md
      - guide/sweeps.md
      - guide/limits.md
  - Reference:
      - reference/index.md
      - reference/member-file.md
      - reference/commands.md
      - reference/json.md
      - reference/sweep-tables.md
      - reference/python.md
      - reference/api.md
  - Theory:
      - theory/index.md
      - theory/equations.md
      - theory/numerical-methods.md
      - theory/collapse.md
      - theory/shell-model.md
      - theory/cross-sections.md
      - theory/flange.md
      - theory/design-methods.md
      - theory/notation.md
      - theory/bibliography.md
  - Validation:
      - validation/index.md
      - Rigid sections: validation/buckling.md
      - The flexible web: validation/distortional.md
      - The shell model: validation/shell.md
      - Haunches, caps and other members: validation/members.md
      - Response: validation/response.md
      - Cross-sections: validation/sections.md
      - Rolled sections: validation/rolled.md
      - Flange buckling: validation/flange.md
      - Member checks: validation/checks.md
      - AISC 360: validation/aisc.md
      - Collapse: validation/collapse.md
      - Verdicts: validation/verdicts.md
      - Load combinations: validation/combinations.md
      - Speed: validation/speed.md
      - Sweeps: validation/sweeps.md
      - The live page: validation/page.md
  - Contributing: contributing.md
