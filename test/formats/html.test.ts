import fc from "fast-check";
import { beforeAll, describe, expect, test } from "vitest";
import { loadGrammars } from "../../server/src/formats/index.ts";
import { checkRandomEdits, dump, Editing, openDocument } from "../support/editing.ts";
import { itemsOf, outline, parse5Items } from "../support/markup.ts";
import { checkProblem, checkSpans, problems, read } from "./reading.ts";

beforeAll(loadGrammars);

const outlineOf = (html: string) => outline(itemsOf(openDocument("html", html)));
const soup = (parts: string[], maxLength: number) =>
  fc.array(fc.constantFrom(...parts), { maxLength, size: "max" }).map((chosen) => chosen.join(""));

describe("nesting", () => {
  test.each([
    ["", ""],
    ["\ufeff<!DOCTYPE html><P CLASS=A>a\r\nb\rc", 'p(@class="A" "a\\nb\\nc")'],
    ["<p>a & b<br>c<ul><li>x<li>y</ul>", 'p("a & b" br "c") ul(li("x") li("y"))'],
    ["<dl><dt>a<dd>b<dt>c</dl>", 'dl(dt("a") dd("b") dt("c"))'],
    ["<select><optgroup><option>1<option>2<optgroup></select>", 'select(optgroup(option("1") option("2")) optgroup)'],
    ["<table><col><tr><td>a<th>b<tr><td>c</tbody></table>", 'table(col tr(td("a") th("b")) tr(td("c")))'],
    ["<td>a<td>b<tr><td>c", 'td("a") td("b") tr(td("c"))'],
    ["<html><head><title>t</title><p>a</body></html><hr>", 'html(head(title("t")) p("a") hr)'],
    ["<ruby>a<rt>b<rp>c</ruby>", 'ruby("a" rt("b") rp("c"))'],
    ["<textarea>\n<b>&lt;</textarea><style><b>&lt;</STYLE >", 'textarea("<b><") style("<b>&lt;")'],
    ["<script><!--<script></script>--></script>a", 'script("<!--<script></script>-->") "a"'],
    ['<script>a<b c="</script><i d="e"></i>', 'script("a<b c=\\"") i(@d="e")'],
    ["<a href='?a&copy=1&amp;b' x>&copy &#x80; &no;</a>", 'a(@href="?a&copy=1&b" @x="" "© € &no;")'],
    ["<svg viewBox=0><path/><title><b>a</b></title><![CDATA[<>]]></svg>", 'svg(@viewbox="0" path title(b("a")) "<>")'],
    ["1 < 2 <3 <?php a ?><!-->b", '"1 < 2 <3 b"'],
    ["<noscript><img></noscript><template><li>a</template>", 'noscript(img) template(li("a"))'],
    ["<a><b><a></a></b></a>", "a(b(a))"],
    ["<table><div>a</div></table>", 'table(div("a"))'],
    ['<a {% if a %}b="{{ f "c" }}"{% endif %}></a>', expect.stringMatching(/^a\(/)],
  ])("%j is well-formed", (html, expected) => {
    expect(outlineOf(html)).toEqual(expected);
    expect(problems(read("html", html))).toEqual([]);
  });

  test.each([
    ["<b><i>a</b>b</i>", 'b(i("a")) "b"'],
    ["<b><p>a</b>b</p>c", 'b(p("ab")) "c"'],
    ["<form><div></form>a</div>b", 'form(div("a")) "b"'],
    ["<table><colgroup></i><col>", "table(colgroup col)"],
    ["<svg><g><p>a", 'svg(g) p("a")'],
  ])("%j is repaired in text order", (html, expected) => expect(outlineOf(html)).toBe(expected));

  test("tags, attributes, comments and raw text are read as parse5 reads them", () => {
    const parts = `< </ > /> = " ' / x-y X-Z <x-y <!-- --> - ! --!> <! <? &amp &amp; &#65 &notit; <script> </script>
      <script <textarea> </textarea> <style> </style <br`.split(/\s+/);
    fc.assert(
      fc.property(soup([...parts, " ", " ", "\n", "\r\n"], 30), (text) => {
        const html = `<body>${text}`;
        // The standard leaves `<` and `</` at the very end as text; for an author, the second is an unfinished tag.
        fc.pre(!html.endsWith("</"));
        expect(outlineOf(html)).toBe(outline(parse5Items(html)));
        checkSpans(read("html", html), html);
      }),
      { seed: 1, numRuns: 3000 },
    );
  });

  test.each([
    [
      "blocks",
      "p div ul li dl dd dt h1 h2 span section pre address option ruby rt rp rtc object template",
      "<hr> <br>",
    ],
    ["tables", "table caption colgroup thead tbody tr td th p div span", "<col> <table><tr><td>"],
    ["foreign content", "svg g desc math mi annotation-xml div span p li", "<g/> <br> <mglyph> <![CDATA[x]]>"],
  ])("%s nest as in parse5, unless it moves or drops something", (_, names, more) => {
    const tags = names.split(" ").flatMap((name) => [`<${name}>`, `<${name}>`, `</${name}>`]);
    const flat = (text: string) => text.replace(/[()" ]/g, "");
    let compared = 0;
    fc.assert(
      fc.property(soup([...tags, ...more.split(" "), "x", "x"], 12), (text) => {
        const html = `<!DOCTYPE html><body>${text}`;
        const [ours, theirs] = [outlineOf(html), outline(parse5Items(html))];
        if (flat(ours) !== flat(theirs)) return;
        compared++;
        expect(ours).toBe(theirs);
      }),
      { seed: 2, numRuns: 1500 },
    );
    expect(compared).toBeGreaterThan(300);
  });

  test("a token may straddle pieces, or be longer than one", () => {
    const unit = '<p title="a>b">c</p><!-- <x y=" --><script>d<e f="</script>';
    const html = `<body>${unit.repeat(800)}<img src="${"g".repeat(100_000)}">${unit}`;
    expect(outlineOf(html)).toBe(outline(parse5Items(html)));
  });

  test("depth costs neither stack nor a search for each tag", () => {
    const html = `<p><button>${"<div><span>".repeat(20_000)}${"</x><li></li>".repeat(20_000)}`;
    expect(read("html", html).size).toBe(60_003);
  });
});

describe("mistakes", () => {
  test.each([
    ["a«<!--» b", "This comment is not closed"],
    ["«<img» src=a", "The tag `<img` is not closed"],
    ["<p>«<img» <br></p>", "The tag `<img` is not closed"],
    ["<p>«<im»</p>", "The tag `<im` is not closed"],
    ['<img «alt="»a>b', 'The value of `alt` is not closed. Add `"`'],
    ['<img «alt="»a><img alt="b">', "The value of `alt` is not closed"],
    ["<img «alt='»a src='b'>", "The value of `alt` is not closed. Add `'`"],
    ["<«script»>a", "Add `</script>`"],
    ["<p>\n«<<<<<<< HEAD»\na\n=======\nb\n>>>>>>> c\n", "merge-conflict marker"],
  ])("%j is an error", (fixture, message) => {
    expect(checkProblem("html", fixture, message).faults).toHaveLength(1);
  });

  test.each([
    ["<p><«b»>a</p>", "`<b>` is not closed. Add `</b>`"],
    ["<«div»/>", "`/>` does not end it"],
    ["a</«div»>", "`</div>` has no open `<div>`"],
    ["<br></«br»>", "`<br>` has no end tag"],
    ["<p><ul></ul></«p»>", "No paragraph is open here"],
    ["<table><td></«tr»></table>", "no open `<tr>`"],
    ["<h1>a</«h2»>", "another level"],
    ["<b><p></«b»></p>", "still open"],
    ["<img alt=a «ALT»=b>", "already has `alt`"],
  ])("%j is a warning", (fixture, message) => {
    expect(checkProblem("html", fixture, message).notes).toMatchObject([{ severity: "warning" }]);
  });

  test.each([
    ["<b>", "100,000 levels"],
    ["</b>", "100,000 misplaced tags"],
  ])("too many %j are past a limit", (tag, message) => {
    const faults = problems(read("html", tag.repeat(100_010)));
    expect(faults).toMatchObject([{ rule: "limit", message: expect.stringContaining(message) }]);
  });

  test("only directives among comments are notes", () => {
    const { notes } = read("html", "<!-- a --><!-- hedgerow-disable-next b --><script><!-- hedgerow-c --></script>");
    expect(notes).toEqual([{ type: "comment", text: " hedgerow-disable-next b ", from: 10, to: 42 }]);
  });
});

describe("edits", () => {
  const page = `<!DOCTYPE html>
<html lang=en><head><title>A &amp; b</title><meta charset="utf-8"><style>p > a {}</style></head>
<body><p>One<p>Two <b>bold</b><div id="a"><span>x</span><!-- hedgerow-disable-next a --><img src=a alt="b"></div>
<ul><li>a<li><p>b<li><ul><li>c<li>d</ul><li><em>e<li>f</ul><pre>
code</pre><table><caption>t<colgroup><col><thead><tr><th>h<th>i<tbody><tr><td>1<td><p>2<tr><td>3<td>4</table>
<svg><g><path d="M0"/><link/><title>t</title></g><foreignObject><p>a<p>b</foreignObject></svg><script>a<b</script>
<b><div><i>1</i><i>2</i><p>a</b>b</p><i>3</i><i>4</i></div><form><select><option>1<option>2<option>3</select></form>
<dl><dt>a<dd>b<dt>c<dd>d</dl><h1>x</h1></span><textarea><p></textarea><p>End
</body></html>
`;
  const deep = `<section>${"<div><ul><li>".repeat(14)}<p><span><i>a</i><i>b</i><i>c</i></span>d</p><div><hr><hr>
<span>e</span><hr><hr></div>${"</li></ul></div>".repeat(14)}<p>f</section>`;
  const tags = "p div li ul b td tr table svg script span body head section h1 form pre".split(" ");
  const snippets = [
    ...tags.flatMap((name) => [`<${name}>`, `</${name}>`]),
    ...'< > " x / <!-- --> <br> &lt'.split(" "),
  ];

  test("random edits give what a fresh open gives", () => {
    const texts = [page, page.replaceAll("\n", "\r\n"), deep, `<b>${deep}</b>`];
    const nestable = snippets.filter((snippet) => /^<\/?\w+>$/.test(snippet) && !snippet.includes("script"));
    texts.push(...fc.sample(soup([...nestable, "x"], 150), { seed: 5, numRuns: 4 }));
    checkRandomEdits({ format: "html", texts, snippets, runs: 60 });
  });

  test("a window that hides the first of two misnested end tags is not trusted", () => {
    const hidden = "<span><p></b></p></span><i></i><i></i><i></i><i></i>";
    const text = `<b><div><i></i>${hidden}<p>a</p>${"<br>".repeat(9)}<p><br><br></b><br></p></div>`;
    const editing = new Editing("html", text);
    const at = text.lastIndexOf("<p>");
    editing.type(at, at, "</div><div>");
    expect(dump(editing.document)).toBe(dump(openDocument("html", editing.text)));
  });

  const record = '<li id="a"><a href="b">Name</a><p>Some text\n';
  const large = `<html><body><p>Start<ul>\n${record.repeat(3000)}</ul><span>End</span></body></html>`;
  const middle = large.indexOf("Some", large.length / 2);

  test.each(["x", "<br>", "<li>New", "<b>x</b>", "<!-- x -->"])("typing %j reads a few siblings", (text) => {
    const editing = new Editing("html", large);
    expect(editing.type(middle, middle, text).reparsed).toBeLessThan(400);
    expect(dump(editing.document)).toBe(dump(openDocument("html", editing.text)));
    expect(editing.type(middle, middle + text.length, "").reparsed).toBeLessThan(400);
  });

  test.each(["<a", '<a href="', "<!--", "<script>", "<ul>", "</ul>"])("unfinished %j keeps the nodes", (text) => {
    const editing = new Editing("html", large);
    const { reparsed, change } = editing.type(middle, middle, text);
    expect(reparsed).toBeLessThan(5000);
    expect([change.added, change.removed]).toEqual([[], []]);
    expect(editing.type(middle, middle + text.length, "").reparsed).toBeLessThan(400);
    expect(editing.document.faults()).toEqual([]);
  });

  test("an edit does not read its ancestors at depth", () => {
    const before = `${"<div>".repeat(10_000)}<p><br><br>a`;
    const editing = new Editing("html", `${before}<br><br></p>${"</div>".repeat(10_000)}`);
    const { reparsed, change } = editing.type(before.length, before.length, "b");
    expect(reparsed).toBeLessThan(200);
    expect(change.relabelled).toHaveLength(1);
  });
});
