// HDF5's library in the form that reads from the disk, for files too large to hold in memory.
export const loadDiskHdf5 = (): Promise<typeof import("h5wasm")> => import("h5wasm/node");
