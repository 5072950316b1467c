export { findTrilinearFold, jacobianRatios } from "./folds";
