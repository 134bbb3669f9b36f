# House rules for Markdown: headings, links, images, code and tables.
rules:
  heading-increment:
    files: &files "**/*.{md,markdown}"
    forbid: >-
      //section[h1]/section/*[self::h3 or self::h4 or self::h5 or self::h6] |
      //section[h2]/section/*[self::h4 or self::h5 or self::h6] |
      //section[h3]/section/*[self::h5 or self::h6] |
      //section[h4]/section/h6
    message: This `{name}` skips a level. Make it one level below the heading above it.
    severity: warning
    examples:
      valid: ["# A\n## B\n### C\n## D", "## A\n### B"]
      invalid: ["# A\n### B", "## A\n### B\n##### C"]

  single-title:
    files: *files
    # Where the title is in the front matter, or the file does not open with one, `#` is just a level.
    when: >-
      section[1][h1][not(preceding-sibling::*[not(self::front-matter or self::raw-html)])] and
      not(front-matter/text()[matches(., '^title *[:=]', 'm')])
    # Changelogs give each version a heading of this level.
    forbid: /section[preceding-sibling::section]/h1[(* or text()) and not(.//text()[matches(., '\d[.]\d')])]
    message: The file already has a title. Make this a `##` heading.
    severity: warning
    examples:
      valid: ["# A\n## B", "# 2.0\n# 1.0", "Intro\n\n# A\n# B", "---\ntitle: Book\n---\n# A\n# B"]
      invalid: ["# A\n# B"]

  unique-sibling-headings:
    files: *files
    each: / | //section
    # Changelogs put a patch version at the level of `Fixes`, and the next `Fixes` belongs to it.
    unique: >-
      section/*[1][not(*)]/text()
      [matches(., '\d[.]\d') or not(../../preceding-sibling::section/*[1]//text()[matches(., '\d[.]\d+[.]\d')])]
    message: This section already has a heading `{value}`. Merge the two, or rename one.
    severity: warning
    examples:
      valid: ["## 1.1\n### Fixes\n## 1.0\n### Fixes", "## 1.1.0\n### Fixes\n### 1.0.1\n### Fixes"]
      invalid: ["# A\n## Usage\n## Usage", "## 1.0.0\n## 1.0.0"]

  heading-space:
    files: *files
    forbid: //p[not(ancestor::raw-html)]/text()[not(preceding-sibling::*)][matches(., '^(#{2,6}[^#\s]|#[A-Z][a-z]+ )')]
    message: This is a paragraph, not a heading. Put a space after the last `#`.
    severity: warning
    examples:
      valid: ["## Usage", "#42 is fixed", "#hashtag"]
      invalid: ["##Usage", "#Getting started"]

  img-alt:
    files: *files
    # In raw HTML, an empty `alt` is a choice. In Markdown, it is what leaving the text out gives.
    forbid: //img[not(@alt) or (not(matches(@alt, '\S')) and not(ancestor::raw-html))]
    message: Describe this image, as in `![A sleeping cat](cat.png)`, or with `alt` in HTML.
    severity: warning
    examples:
      valid: ["![A sleeping cat](cat.png)", '<img src="line.png" alt="">']
      invalid: ["![](cat.png)", '<img src="cat.png">']

  no-empty-links:
    files: *files
    forbid: //a[not(ancestor::raw-html)][@href = '' or @href = '#' or not(* or text())]
    message: This link lacks its text or its destination. Write both, as in `[text](destination)`.
    severity: warning
    examples:
      valid: ["[Usage](#usage)", "[![Build](build.svg)](ci)", 'A <a name="top"></a>']
      invalid: ["[Usage]()", "[Usage](#)", "[](usage.md)"]

  descriptive-links:
    files: *files
    forbid: //a[not(*)][matches(text(), '^\s*(click here|here|link|this link|more|read more)\s*$', 'i')]
    message: Out of its sentence, this link says nothing. Make its text name what it leads to.
    severity: info
    examples:
      valid: ["See [the install guide](install.md)."]
      invalid: ["For the guide, [click here](install.md)."]

  defined-references:
    files: *files
    # A word right in front, or a number as the label, is more likely an index, as in `rows[0][1]`.
    forbid: //text()[not(ancestor::code or ancestor::raw-html or parent::front-matter)][matches(., '(^|[\s(])\[[^\]\[]*[a-zA-Z]{2}[^\]\[]*\]\[([a-zA-Z][^\]\[]*)?\]')]
    message: "A reference link in this text has no definition. Correct its label, or add a line `[label]: destination`."
    severity: warning
    examples:
      valid: ["[Guide][docs]\n\n[docs]: docs.md", "Use rows[first][last] or `[text][label]`."]
      invalid: ["See [the guide][docs].", "[Guide][]\n\n[docs]: docs.md"]

  no-reversed-links:
    files: *files
    forbid: //text()[not(ancestor::code or ancestor::raw-html or parent::front-matter)][matches(., '\([^()]+\)\[(https?://|[^\]\s]+[.]md|#)[^\]\s]*\]')]
    message: A link in this text has its brackets the wrong way round. Write `[text](destination)`.
    severity: warning
    examples:
      valid: ["[Guide](guide.md)", "Call split(text)[0]."]
      invalid: ["(Guide)[guide.md]", "See (the site)[https://example.com]."]

  code-language:
    files: *files
    # A footnote's later paragraphs are indented, and CommonMark takes them for code.
    each: "//pre[not(ancestor::raw-html or preceding-sibling::*[1][self::p][starts-with(text(), '[^')])]"
    require: code/@class
    message: Fence this code and name its language after the opening fence. Use `text` if it has none.
    severity: info
    examples:
      valid: ["```js\nrun()\n```", "A[^n]\n\n[^n]: One two.\n\n    Three."]
      invalid: ["```\nrun()\n```", "    run()"]

  table-columns:
    files: *files
    # A path cannot compare two counts, so there is a case for each width.
    forbid: >-
      //table[count(thead/tr/th) = 1]/tbody/tr/td[2][not(ancestor::raw-html)] |
      //table[count(thead/tr/th) = 2]/tbody/tr/td[3][not(ancestor::raw-html)] |
      //table[count(thead/tr/th) = 3]/tbody/tr/td[4][not(ancestor::raw-html)] |
      //table[count(thead/tr/th) = 4]/tbody/tr/td[5][not(ancestor::raw-html)] |
      //table[count(thead/tr/th) = 5]/tbody/tr/td[6][not(ancestor::raw-html)] |
      //table[count(thead/tr/th) = 6]/tbody/tr/td[7][not(ancestor::raw-html)]
    message: This cell is past the table's last column, so it is not shown. Write `\|` for a pipe in a cell, even in code.
    severity: warning
    examples:
      valid: ["a | b\n--|--\nc | `d \\| e`"]
      invalid: ["a | b\n--|--\nc | `d | e`"]
