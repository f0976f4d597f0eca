package dev.hasten.ingest;

import java.io.EOFException;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.zip.ZipException;

/** A file that cannot be used. The message gives the place, the cause and the remedy. */
public final class BadFileException extends IllegalArgumentException {
    /** A fault at a place such as {@code bicycle.yaml:14}. */
    public BadFileException(String place, String message) {
        super(place + ": " + message);
    }

    /** Says in plain words why a file could not be read or written. */
    public static BadFileException of(Path file, IOException e) {
        String message;
        if (Files.isDirectory(file)) {
            message = "This is a folder. Name a file.";
        } else if (e instanceof NoSuchFileException) {
            message = "There is no such file or folder. Check the path.";
        } else if (e instanceof AccessDeniedException) {
            message = "Permission is denied. Check the file's owner and mode.";
        } else if (e instanceof EOFException || e instanceof ZipException) {
            message = "The file is damaged or cut short. Copy or export it again.";
        } else {
            message = (e instanceof FileSystemException fault ? fault.getReason() : e.getMessage())
                    + ". Check the path and the disk.";
        }
        BadFileException bad = new BadFileException(file.toString(), message);
        bad.initCause(e);
        return bad;
    }
}
