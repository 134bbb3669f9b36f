import { closest } from "../../../support/wording.ts";

/** Among more words than this, a misspelling is not looked for. */
const MOST_COMPARED = 10_000;
const MOST_REMEMBERED = 4096;
/** A shorter text is the start of too many words. */
const SHORTEST_ABBREVIATION = 3;

/** The words that a schema allows in one place. Findings stay while people type, so it remembers what it is asked. */
export class Spellings {
  private readonly known = new Map<string, string | undefined>();

  constructor(private readonly words: readonly string[]) {}

  /** The word that `text` is most likely a misspelling of, leaving out those that are `taken`. */
  closest(text: string, taken: (word: string) => boolean = () => false): string | undefined {
    if (this.words.length > MOST_COMPARED) return undefined;
    if (!this.known.has(text)) {
      if (this.known.size >= MOST_REMEMBERED) this.known.clear();
      this.known.set(text, closest(text, this.words));
    }
    const word = this.known.get(text);
    if (word === undefined || !taken(word)) return word;
    const free = this.words.filter((other) => !taken(other));
    return closest(text, free);
  }

  /** The one word that a text is the start of, as `int` is of `integer`. */
  spelledOut(text: string): string | undefined {
    if (text.length < SHORTEST_ABBREVIATION || this.words.length > MOST_COMPARED) return undefined;
    const [word, other] = this.words.filter((each) => each.startsWith(text));
    return other === undefined && word !== text ? word : undefined;
  }
}
