/** What `import_map.json` puts in place of src/parquet/library.ts, so that a build holds the package. */

import { ByteWriter, ParquetWriter } from "npm:hyparquet-writer@0.17.0";
import type { Library } from "../../src/parquet/library.ts";

export function loadLibrary(): Promise<Library<ByteWriter>> {
  return Promise.resolve({ ByteWriter, ParquetWriter });
}
