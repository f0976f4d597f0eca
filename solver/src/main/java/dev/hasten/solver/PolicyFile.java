package dev.hasten.solver;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.hasten.solver.internal.SolverKind;
import dev.hasten.solver.kind.Registry;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInput;
import java.io.DataInputStream;
import java.io.DataOutput;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.InflaterInputStream;

/**
 * Stores a policy with its model.
 *
 * <p>The layout: the eight bytes {@code HASTEN\0P}, the format version as four bytes, the SHA-256 of the rest, and the
 * content as a zlib stream. The content is the kind, the model and the policy's tables.
 */
public final class PolicyFile {
    /** The newest format. A policy is written in the oldest that can hold it. */
    public static final int FORMAT = 2;

    private static final byte[] MAGIC = "HASTEN\0P".getBytes(UTF_8);
    private static final int BUFFER = 1 << 16;
    private static final int DIGEST_BYTES = 32;
    private static final int NAME_BYTES = 12;
    private static final Registry<SolverKind> KINDS = new Registry<>(SolverKind.class);

    private PolicyFile() {}

    private interface Part<T> {
        T read(SolverKind kind, DataInput in) throws IOException;
    }

    private interface Content {
        void write(DataOutput out) throws IOException;
    }

    /** A policy's name: the hash of its content, in hexadecimal. */
    public static String id(Policy policy) {
        return hash(out -> writeContent(policy, out));
    }

    /** A hash that is equal for models that mean the same, however their files are laid out. */
    public static String fingerprint(Model model) {
        return hash(model::write);
    }

    /** Whether a file that starts with these bytes is a policy file. */
    public static boolean startsPolicy(byte[] head) {
        return head.length >= MAGIC.length && Arrays.equals(head, 0, MAGIC.length, MAGIC, 0, MAGIC.length);
    }

    /** The bytes of a policy's file. */
    public static byte[] encode(Policy policy) {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        Deflater deflater = new Deflater(Deflater.BEST_SPEED);
        try {
            write(out -> writeContent(policy, out), new DeflaterOutputStream(packed, deflater, BUFFER));
        } finally {
            deflater.end();
        }
        byte[] content = packed.toByteArray();
        return ByteBuffer.allocate(MAGIC.length + Integer.BYTES + DIGEST_BYTES + content.length)
                .put(MAGIC)
                .putInt(policy.fileFormat())
                .put(sha256().digest(content))
                .put(content)
                .array();
    }

    /**
     * Reads the bytes of a policy file.
     *
     * @throws ModelException if they are damaged, or from a newer version
     */
    public static Policy decode(byte[] file) {
        return decode(file, SolverKind::readPolicy);
    }

    /** Reads only the timing of a policy file's model, which every kind writes after the name. */
    public static Timing timing(byte[] file) {
        return decode(file, (kind, in) -> {
            in.readUTF();
            return Timing.read(in);
        });
    }

    private static <T> T decode(byte[] file, Part<T> part) {
        int start = MAGIC.length + Integer.BYTES + DIGEST_BYTES;
        ModelException.require(
                startsPolicy(file), "This is not a policy file. Make one with `hasten solve MODEL -o FILE`.");
        String damaged = "The policy file is damaged or cut short. Solve its model again.";
        ModelException.require(file.length > start, damaged);
        int format = ByteBuffer.wrap(file).getInt(MAGIC.length);
        ModelException.require(
                format <= FORMAT,
                "The policy file has format " + format + ", and this version reads up to " + FORMAT
                        + ". Upgrade Hasten.");
        MessageDigest digest = sha256();
        digest.update(file, start, file.length - start);
        ModelException.require(
                Arrays.equals(digest.digest(), Arrays.copyOfRange(file, start - DIGEST_BYTES, start)), damaged);
        InputStream content = new InflaterInputStream(new ByteArrayInputStream(file, start, file.length - start));
        try (DataInputStream in = new DataInputStream(new BufferedInputStream(content, BUFFER))) {
            String kind = in.readUTF();
            SolverKind known = KINDS.find(kind)
                    .orElseThrow(() -> new ModelException(
                            "The policy is of the kind `" + kind + "`, which this version lacks. Upgrade Hasten."));
            return part.read(known, in);
        } catch (IOException e) {
            throw new ModelException(damaged);
        }
    }

    private static void writeContent(Policy policy, DataOutput out) throws IOException {
        out.writeUTF(policy.model().kind());
        policy.model().write(out);
        policy.write(out);
    }

    private static String hash(Content content) {
        MessageDigest digest = sha256();
        write(content, new DigestOutputStream(OutputStream.nullOutputStream(), digest));
        return HexFormat.of().formatHex(digest.digest(), 0, NAME_BYTES);
    }

    private static void write(Content content, OutputStream target) {
        try (DataOutputStream out = new DataOutputStream(new BufferedOutputStream(target, BUFFER))) {
            content.write(out);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static MessageDigest sha256() {
        try {
            return MessageDigest.getInstance("SHA-256");
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("Every Java platform has SHA-256.", e);
        }
    }
}
