//! Formats, addressing, transfer operations and the converter. Knows no context.
