export { findTrilinearFold, jacobianRatios } from "./folds";
export { fillNodes } from "./nodes";
