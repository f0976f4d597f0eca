package dev.hasten.cli.broker;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;

/** Finds free ports, and explains busy ones. */
public final class Ports {
    private Ports() {}

    /** A port on the loopback address that was free a moment ago. */
    public static int free() {
        try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return socket.getLocalPort();
        } catch (IOException e) {
            throw new UncheckedIOException("No port is free: " + e.getMessage(), e);
        }
    }

    /** Fails, naming the option that picks another, if a server could not listen there. */
    public static void requireFree(String host, int port, String option) {
        try (ServerSocket socket = new ServerSocket()) {
            socket.bind(new InetSocketAddress(host, port));
        } catch (IOException e) {
            throw new UncheckedIOException(
                    "Port " + port + " on " + host + " cannot be used: " + e.getMessage()
                            + ". Stop what uses it, or pick another with " + option + ".",
                    e);
        }
    }
}
