//! The `poldis` command.

use std::alloc::{GlobalAlloc, Layout, System};

/// The system's allocator, with a message in place of Rust's abort when memory runs out.
struct Explaining;

fn checked(block: *mut u8, bytes: usize) -> *mut u8 {
    if block.is_null() {
        poldis::cli::out_of_memory(bytes);
    }
    block
}

// SAFETY: each call is passed on to `System` as it came, and `out_of_memory` does not unwind.
unsafe impl GlobalAlloc for Explaining {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        checked(unsafe { System.alloc(layout) }, layout.size())
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, bytes: usize) -> *mut u8 {
        checked(unsafe { System.realloc(block, layout, bytes) }, bytes)
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        unsafe { System.dealloc(block, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Explaining = Explaining;

fn main() -> std::process::ExitCode {
    poldis::cli::main()
}
