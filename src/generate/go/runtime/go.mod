module runtime.invalid/runtime

go 1.19
