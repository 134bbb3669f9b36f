import { fromFolder } from "../sources.mjs";

export default { files: fromFolder(new URL("src", import.meta.url)) };
