# House rules for HTML pages and fragments: nesting, accessibility and ids.
# A rule that needs the whole page applies only where there is an `html` element.
rules:
  img-alt:
    files: &files "**/*.{html,htm}"
    each: //img | //area[@href] | //input[matches(@type, '^image$', 'i')]
    # `:alt` and `[alt]` are how frameworks bind the attribute.
    require: "@*[matches(name(), '(^|[:.\\[])(alt|aria-label|aria-labelledby)\\]?$')] or @aria-hidden = 'true' or matches(@role, '^(none|presentation)$')"
    message: Describe this image in an `alt` attribute, or write `alt=""` if it is only decoration.
    severity: warning
    examples:
      valid:
        - <img src="cat.png" alt="A sleeping cat">
        - <img src="line.png" alt="">
        - <img :src="photo" :alt="caption">
        - <img src="line.png" role="presentation">
      invalid:
        - <img src="cat.png">
        - <img src="cat.png" data-alt="A cat">
        - <input type="image" src="go.png">

  control-label:
    files: *files
    each: //input[not(matches(@type, '^(hidden|submit|reset|button|image)$', 'i'))] | //select | //textarea
    require: ancestor::label or @hidden or @*[matches(name(), '(^|[:.\[])(id|title|aria-label|aria-labelledby)\]?$')]
    message: This field has no label. Put it in a `label`, or give it an `id` that a label's `for` names.
    severity: warning
    examples:
      valid:
        - <label>Name <input></label>
        - <label for="name">Name</label><input id="name">
        - <input type="search" aria-label="Search">
        - <input type="hidden" name="token">
      invalid:
        - <input placeholder="Name">
        - <label>Size</label><select></select>

  accessible-name:
    files: *files
    each: //a[@href] | //button
    require: >-
      .//text()[matches(., '\S')] or .//img[@alt != ''] or .//slot or @aria-hidden = 'true' or
      descendant-or-self::*/@*[matches(name(), '(^|[:.\[])(title|aria-label|aria-labelledby)\]?$|[:\[]alt|[-:](u?text|html|i18n|bind)$')]
    message: A screen reader has nothing to say for this `{name}`. Give it text, an image with `alt`, or an `aria-label`.
    severity: warning
    examples:
      valid:
        - <a href="/"><b>Home</b></a>
        - <a href="/"><img src="logo.png" alt="Home"></a>
        - <button aria-label="Close"><svg></svg></button>
        - <a id="top"></a>
        - <button th:text="#{save}"></button><a href="/" data-i18n="home"></a>
      invalid:
        - <a href="/"><img src="logo.png" alt=""></a>
        - <button> <i class="icon-close"></i> </button>

  iframe-title:
    files: *files
    each: //iframe
    require: "@hidden or @aria-hidden = 'true' or @*[matches(name(), '(^|[:.\\[])(title|aria-label|aria-labelledby)\\]?$')]"
    message: Say what this frame shows in a `title` attribute.
    severity: warning
    examples:
      valid: ['<iframe src="map.html" title="Map"></iframe>']
      invalid: ['<iframe src="map.html"></iframe>']

  page-lang:
    files: *files
    each: /html
    require: "@*[matches(name(), '(^|:)lang$')][matches(., '\\S')]"
    message: Name the page's language, as in `<html lang="en">`. Screen readers choose their voice by it.
    severity: warning
    examples:
      valid: ['<html lang="fr"></html>', <p>A fragment</p>]
      invalid: [<html></html>, '<html lang=""></html>']

  page-title:
    files: *files
    each: /html
    # A template may bring in the title from another file.
    require: (title | head/title)/text()[matches(., '\S')] or (. | head | body)/text()[matches(., '\{[{%]|<%')]
    message: This page has no title. Add a `title` element with some text to its `head`.
    severity: warning
    examples:
      valid:
        - <html><head><title>Shop</title></head></html>
        - <html><head>{% include head.html %}</head></html>
        - <p>A fragment</p>
      invalid:
        - <html><head></head></html>
        - <html><head><title> </title></head><body><svg><title>Logo</title></svg></body></html>

  no-nested-interactive:
    files: *files
    forbid: (//a | //button)//*[self::a or self::button or self::select or self::textarea or self::details or self::iframe or self::input[not(@type = 'hidden')]]
    message: A link or a button cannot hold this `{name}`. Put the two next to each other.
    examples:
      valid: ['<a href="/">Home</a><button>Buy</button>']
      invalid: ['<a href="/"><button>Buy</button></a>', '<a href="/a"><b><a href="/b">B</a></b></a>']

  no-nested-forms:
    files: *files
    forbid: //form//form[not(ancestor::template)]
    message: Browsers drop a form inside another form. Move it out, and tie fields to it with their `form` attribute.
    examples:
      valid: [<form></form><form></form>]
      invalid: [<form><div><form></form></div></form>]

  list-children:
    files: *files
    # A custom element may stand for an item.
    forbid: (//ul | //ol)/*[not(self::li or self::script or self::template or self::slot or contains(name(), '-'))]
    message: A list holds only items. Put this `{name}` inside an `li`.
    severity: warning
    examples:
      valid: [<ul><li>A<ul><li>B</ul></ul>, <ul><todo-item></todo-item></ul>]
      invalid: [<ul><li>A</li><ul><li>B</li></ul></ul>, <ol><div>A</div></ol>]

  unique-id:
    files: *files
    # Of a template's branches, only one is in the page.
    when: not(//text()[matches(., '(\{[{%]|<%)[-~]?\s*(\}\s*)?el(se|s?if)\b')] or //@*[matches(name(), '^v-else')])
    unique: //@id[not(ancestor::template or matches(., '\{|<[%?]'))]
    message: Another element has the id `{value}`. Give each its own, or use a class.
    examples:
      valid:
        - <p id="a"><p id="b">
        - <p id="{{ key }}"><p id="{{ key }}">
        - '{% if user %}<p id="a">Hello</p>{% else %}<p id="a">Sign in</p>{% endif %}'
      invalid: ['<p id="a"><p id="a">']

  label-target:
    files: *files
    when: html
    each: //label/@for[not(matches(., '\{|<[%?]'))]
    refers-to: //@id
    message: No element has the id `{value}`. Correct this `for`, or give the field that id.
    severity: warning
    examples:
      valid: ['<html><label for="name">Name</label><input id="name"></html>', '<label for="elsewhere">Name</label>']
      invalid: ['<html><label for="name">Name</label><input name="name"></html>']

  no-positive-tabindex:
    files: *files
    forbid: //@tabindex[. > 0]
    message: A positive `tabindex` takes this element out of the page's order. Use `0`, and order the elements themselves.
    severity: warning
    examples:
      valid: ['<div tabindex="0"></div><div tabindex="-1"></div>']
      invalid: ['<input tabindex="2">']

  no-obsolete-elements:
    files: *files
    forbid: //*[matches(name(), '^(acronym|applet|basefont|big|blink|center|dir|font|frame|frameset|marquee|nobr|strike|tt)$')][not(ancestor::svg)]
    message: "`{name}` is no longer part of HTML. Use an element that says what the content is, and CSS for its look."
    severity: warning
    examples:
      valid: ['<p class="note"><code>a</code></p>']
      invalid: [<center>A</center>, '<font color="red">A</font>']
