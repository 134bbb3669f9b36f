import { resolveUrl } from "../support/resource.ts";
import { code } from "../support/wording.ts";

interface DownloadLimits {
  /** For one file, redirects included. */
  readonly milliseconds: number;
  /** For one file, once it is decompressed. */
  readonly bytes: number;
  readonly redirects: number;
  /** For one run. */
  readonly files: number;
}

export const DOWNLOAD_LIMITS: DownloadLimits = { milliseconds: 60_000, bytes: 50_000_000, redirects: 10, files: 1_000 };

/** The body and the URL that it came from in the end; or why not, as a phrase that follows "It was not downloaded:". */
type Download = { readonly bytes: Buffer; readonly url: string } | { readonly reason: string };

/** The one place that uses the network. */
export async function download(first: string, limits: DownloadLimits): Promise<Download> {
  const signal = AbortSignal.timeout(limits.milliseconds);
  try {
    let url = first;
    for (let redirects = 0; redirects <= limits.redirects; redirects++) {
      const response = await fetch(url, { signal, redirect: "manual", headers: { "user-agent": "hedgerow" } });
      if (response.ok) return await readBody(response, url, limits.bytes);
      await response.body?.cancel();
      const location = response.status >= 300 && response.status < 400 ? response.headers.get("location") : null;
      if (location === null) return { reason: `the server answered with status ${response.status}` };
      const next = resolveUrl(location, url);
      if (!next || !(next.protocol === "https:" || (next.protocol === "http:" && url.startsWith("http:")))) {
        return { reason: `it redirects to ${code(location, 120)}, which is not a web address or is less secure` };
      }
      url = next.href;
    }
    return { reason: `it redirects more than ${limits.redirects} times` };
  } catch (error) {
    if (signal.aborted) return { reason: `it took more than ${limits.milliseconds / 1000} s` };
    const { cause, message } = error as Error & { cause?: NodeJS.ErrnoException };
    return { reason: `the connection failed (${code(cause?.code ?? cause?.message ?? message, 120)})` };
  }
}

async function readBody(response: Response, url: string, most: number): Promise<Download> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of response.body ?? []) {
    size += chunk.length;
    if (size > most) return { reason: `it is larger than ${most / 1e6} MB` };
    chunks.push(chunk);
  }
  const bytes = Buffer.concat(chunks);
  const isPage = /^\s*<(!doctype\s+html|html[\s>])/i.test(bytes.toString("utf8", 0, 200));
  return isPage ? { reason: "the server sent a web page, not a schema" } : { bytes, url };
}
