import { needsNodeLater } from "./needs-node.js";

export const loadDiskHdf5 = needsNodeLater("Reading so large an HDF5 file");
