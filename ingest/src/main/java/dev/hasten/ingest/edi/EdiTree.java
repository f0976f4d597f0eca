package dev.hasten.ingest.edi;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;

/**
 * Builds one transaction as a JSON tree. Each tag holds a list of segments, and a segment that begins a loop holds
 * that loop's other segments.
 */
final class EdiTree {
    final ObjectNode root;

    private final List<Level> open = new ArrayList<>();

    private record Level(EdiLoop loop, ObjectNode node) {}

    EdiTree(ObjectNode envelope, String type) {
        root = envelope.deepCopy().put("type", type);
        open.add(new Level(EdiLoop.ofMessage(type), root));
    }

    void add(String tag, ObjectNode segment) {
        int depth = open.size() - 1;
        for (int outer = 0; outer < open.size(); outer++) {
            if (open.get(outer).loop.beginsOpenLoop(tag)) {
                depth = outer;
                break;
            }
        }
        while (!open.get(depth).loop.takes(tag)) {
            depth--;
        }
        open.subList(depth + 1, open.size()).clear();
        Level level = open.get(depth);
        if (level.node.path(tag).isValueNode()) {
            level.node.remove(tag);
        }
        level.node.withArrayProperty(tag).add(segment);
        EdiLoop begun = level.loop.loops().get(tag);
        if (begun != null) {
            open.add(new Level(begun, segment));
        }
    }
}
