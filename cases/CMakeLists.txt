# The bundled cases.
