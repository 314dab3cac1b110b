site_name: phrasal-db
site_dir: build/site
dev_addr: 127.0.0.1:8000
use_directory_urls: false

# A broken link or anchor, or a page that is missing below, fails the build.
strict: true
validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn

theme:
  name: readthedocs
  highlightjs: false  # which would be fetched from elsewhere

markdown_extensions:
  - toc: { permalink: true }

nav:
  - Contents: index.md
  - Tutorial: tutorial/first-steps.md
  - how-it-works.md
  - Guides:
      - guides/install.md
      - guides/load-texts.md
      - guides/count-constructions.md
      - guides/compare-groups.md
      - guides/correct-trees.md
      - guides/measure-surprisal.md
      - guides/data-frames.md
      - guides/spacy.md
      - guides/learn-a-grammar.md
      - guides/another-language.md
      - guides/neural-grammars.md
      - guides/ask-about-rules.md
      - guides/test-a-hypothesis.md
      - guides/find-wrong-trees.md
      - guides/reproduce-a-paper.md
  - Reference:
      - reference/commands.md
      - reference/sql.md
      - reference/python.md
      - reference/text.md
      - reference/treebanks.md
      - reference/databases.md
      - reference/patterns.md
      - reference/measures.md
      - reference/contrast.md
      - reference/surprisal.md
      - reference/english.md
      - reference/methods.md
      - reference/parsing.md
      - reference/benchmarks.md
      - reference/glossary.md
  - For developers:
      - architecture.md
