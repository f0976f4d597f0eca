/** What the control tower's page asks the controller. The page itself is among this package's resources. */
@NullMarked
package dev.hasten.server.tower;

import org.jspecify.annotations.NullMarked;
