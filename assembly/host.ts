/** Makes the pools hold at least so many ends, and calls `usePools`. Ends keep their indices. */
export declare function growPools(ends: i32): void;
