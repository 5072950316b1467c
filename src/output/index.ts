export { checkWritable, writeWhole, type Content, type OutputFile } from "./write-whole.js";
