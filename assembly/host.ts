/** Makes room for at least so many ends of rays, and calls `usePools`; or, for height samples, chips and `useChips`. */
export declare function grow(items: i32): void;
