//! Finds C functions that the process may or may not have, so that nothing has to link to them.

use std::{
    ffi::{CStr, c_void},
    ptr::NonNull,
};

/// The address of a function in any library that is loaded.
#[cfg(unix)]
pub(crate) fn loaded_function(name: &CStr) -> Option<NonNull<c_void>> {
    // SAFETY: the name is a C string.
    NonNull::new(unsafe { libc::dlsym(libc::RTLD_DEFAULT, name.as_ptr()) })
}

/// The address of a function in any library that is loaded.
#[cfg(windows)]
pub(crate) fn loaded_function(name: &CStr) -> Option<NonNull<c_void>> {
    type Handle = *mut c_void;
    #[link(name = "kernel32")]
    unsafe extern "system" {
        fn GetCurrentProcess() -> Handle;
        fn K32EnumProcessModules(
            process: Handle,
            all: *mut Handle,
            bytes: u32,
            used: *mut u32,
        ) -> i32;
        fn GetProcAddress(module: Handle, name: *const std::ffi::c_char) -> *mut c_void;
    }
    let mut modules: [Handle; 1024] = [std::ptr::null_mut(); _];
    // SAFETY: Windows writes at most the given number of bytes, and knows the handles that it
    // writes.
    unsafe {
        K32EnumProcessModules(
            GetCurrentProcess(),
            modules.as_mut_ptr(),
            size_of_val(&modules) as u32,
            &mut 0,
        );
        let mut loaded = modules.into_iter().take_while(|module| !module.is_null());
        loaded.find_map(|module| NonNull::new(GetProcAddress(module, name.as_ptr())))
    }
}
