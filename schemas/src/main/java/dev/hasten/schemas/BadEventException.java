package dev.hasten.schemas;

/** An event that cannot be read. The message gives the cause and the remedy. */
public final class BadEventException extends IllegalArgumentException {
    private final Rejection.Code code;

    public BadEventException(Rejection.Code code, String message) {
        super(message);
        this.code = code;
    }

    public Rejection.Code code() {
        return code;
    }
}
