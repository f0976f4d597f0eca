package dev.hasten.controller.engine.internal;

import static java.util.Objects.requireNonNullElse;

import dev.hasten.controller.tracking.Fact;
import dev.hasten.controller.tracking.Member;
import dev.hasten.controller.tracking.Stored;
import dev.hasten.schemas.Command;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.apache.avro.io.Decoder;
import org.apache.avro.io.Encoder;

/** A pool's part of its stored bytes, which follows what {@link SavedOrderFormat} writes for any entry. */
final class PoolFormat {
    private PoolFormat() {}

    static void write(Pool pool, Encoder out) throws IOException {
        out.writeLong(pool.opened());
        Stored.writeAll(pool.members(), out, member -> write(member, out));
        write(pool.fresh(), out);
        Stored.writeAll(pool.standing(), out, command -> {
            out.writeString(command.activity());
            out.writeString(command.action());
            out.writeString(requireNonNullElse(command.order(), ""));
            out.writeString(requireNonNullElse(command.resource(), ""));
        });
        out.writeString(requireNonNullElse(pool.cause(), ""));
    }

    private static void write(Member member, Encoder out) throws IOException {
        out.writeString(member.order());
        out.writeString(member.type());
        out.writeString(member.firstType());
        out.writeLong(member.opened());
        out.writeLong(member.due());
        write(member.finished(), out);
        Stored.writeAll(member.open().entrySet(), out, open -> {
            out.writeString(open.getKey());
            out.writeLong(open.getValue());
        });
        write(member.begun(), out);
        out.writeLong(member.alarm());
    }

    private static void write(Set<String> texts, Encoder out) throws IOException {
        Stored.writeAll(texts, out, out::writeString);
    }

    static Pool read(Decoder in) throws IOException {
        return new Pool(
                in.readLong(),
                Stored.readAll(
                        in,
                        () -> new Member(
                                in.readString(),
                                in.readString(),
                                in.readString(),
                                in.readLong(),
                                in.readLong(),
                                readSet(in),
                                readOpen(in),
                                readSet(in),
                                Fact.NEVER,
                                in.readLong())),
                readSet(in),
                Stored.readAll(
                        in,
                        () -> new Command(
                                in.readString(), in.readString(), Stored.readOptional(in), Stored.readOptional(in))),
                Stored.readOptional(in));
    }

    private static Set<String> readSet(Decoder in) throws IOException {
        return new TreeSet<>(Stored.readAll(in, in::readString));
    }

    private static Map<String, Long> readOpen(Decoder in) throws IOException {
        Map<String, Long> open = new LinkedHashMap<>();
        Stored.readAll(in, () -> Map.entry(in.readString(), in.readLong()))
                .forEach(entry -> open.put(entry.getKey(), entry.getValue()));
        return open;
    }
}
