/** A file that was read and decoded: a schema, a DTD, an entity, a config. */
export interface Resource {
  /** The URL that its own references resolve against: the one it was asked for by, even if a catalog mapped it. */
  readonly url: string;
  /** The local path that findings in it are reported under. */
  readonly file: string;
  readonly text: string;
}

/** Why a reference could not be followed. */
export interface Unavailable {
  /** The absolute URL that was asked for. */
  readonly url: string;
  readonly cause: "remote" | "missing" | "outside" | "unreadable";
  /** A sentence that names the cause and what to do. */
  readonly message: string;
}

/** The only way for a format or a schema to reach another file. It never touches the network. */
export interface Resolver {
  /** Reads `reference`, resolved against the URL `base`. An XML catalog may map it by its `publicId` instead. */
  read(reference: string, base: string, publicId?: string): Resource | Unavailable;
}

/** `reference` resolved against `base`; undefined where that gives no URL. */
export function resolveUrl(reference: string, base?: string): URL | undefined {
  return URL.canParse(reference, base) ? new URL(reference, base) : undefined;
}
