/** Where local copies stand in for URLs and public identifiers. A later entry replaces an earlier one. */
export class Catalog {
  private readonly urls = new Map<string, string>();
  private readonly prefixes = new Map<string, string>();
  private readonly suffixes = new Map<string, string>();
  private readonly publicIds = new Map<string, string>();

  addUrl(url: string, target: string): void {
    this.urls.set(url, target);
  }

  addPrefix(prefix: string, target: string): void {
    this.prefixes.set(prefix, target);
  }

  addSuffix(suffix: string, target: string): void {
    this.suffixes.set(suffix, target);
  }

  addPublicId(id: string, target: string): void {
    this.publicIds.set(normalised(id), target);
  }

  /** The URL of the copy. The most specific entry wins. */
  byUrl(url: string): string | undefined {
    const exact = this.urls.get(url);
    if (exact) return exact;
    const prefix = longest(this.prefixes, (key) => url.startsWith(key));
    if (prefix) return prefix[1] + url.slice(prefix[0].length);
    return longest(this.suffixes, (key) => url.endsWith(key))?.[1];
  }

  byPublicId(id: string): string | undefined {
    return this.publicIds.get(normalised(id));
  }

  /** The URLs of the files and folders that entries lead to. */
  targets(): string[] {
    return [this.urls, this.prefixes, this.suffixes, this.publicIds].flatMap((entries) => [...entries.values()]);
  }
}

function longest(entries: Map<string, string>, matches: (key: string) => boolean): [string, string] | undefined {
  return [...entries].filter(([key]) => matches(key)).sort(([a], [b]) => b.length - a.length)[0];
}

function normalised(publicId: string): string {
  return publicId.trim().replace(/\s+/g, " ");
}
