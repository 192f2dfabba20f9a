"""Force and moment on a part of the boundary, less their values in still water."""
