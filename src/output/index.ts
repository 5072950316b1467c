export { checkWritable, writeWhole, type Content, type OutputFile } from "./write-whole.js";
export { escapeMarkup } from "./markup.js";
export { matrixMarket } from "./matrix-market.js";
export { positionAndValue, sampleSolution, type Results } from "./results.js";
export { pvtuContent, writeVtu, vtuArrays, vtuContent, type VtuArrays } from "./vtu/files.js";
export type { VtuOptions } from "./vtu/piece.js";
export { framePaths, historyCsv, isSeriesPath, seriesFiles, writeSeries } from "./series.js";
