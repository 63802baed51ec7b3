/**
 * JSON for the runner, on Jackson's parser and tree but without its {@code ObjectMapper}, which
 * takes about a third of a second to start in every Job. {@code JsonParityTest} holds both to the
 * same results.
 */
@NullMarked
package dev.terrace.runner.json;

import org.jspecify.annotations.NullMarked;
