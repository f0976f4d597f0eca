/** What people see: lines, tables and progress bars. */
@NullMarked
package dev.hasten.cli.terminal;

import org.jspecify.annotations.NullMarked;
