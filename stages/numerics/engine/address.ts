declare const brand: unique symbol;

/** A place in the kernels' memory, in bytes. A count cannot pass for one. */
export type Address = number & { readonly [brand]: true };

/** Stands for an array that is absent or, where a kernel says so, all zeros. */
export const NO_ADDRESS = 0 as Address;

export const shifted = (address: Address, bytes: number): Address => (address + bytes) as Address;
