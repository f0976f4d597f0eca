/** What every kind of model shares: networks, distributions, policies and their files. */
@NullMarked
package dev.hasten.solver;

import org.jspecify.annotations.NullMarked;
