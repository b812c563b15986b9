"""The worksheet form: how an analysis file is laid out, typed and read back."""
