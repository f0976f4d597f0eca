package dev.hasten.cli;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PlatformCheckTest {
    @ParameterizedTest
    @CsvSource({
        "Linux, amd64, linux-x86-64",
        "Linux, aarch64, linux-aarch64",
        "Mac OS X, x86_64, macos-x86-64",
        "Mac OS X, aarch64, macos-aarch64",
        "Windows 11, amd64, windows-x86-64",
        "Windows Server 2022, amd64, windows-x86-64"
    })
    void anArchiveRunsOnItsOwnPlatform(String osName, String osArch, String archive) {
        assertThat(PlatformCheck.refusal(archive, PlatformCheck.platform(osName, osArch, false), "hasten-1.0"))
                .isEmpty();
    }

    @Test
    void anotherPlatformIsToldWhichArchiveToUse() {
        assertThat(PlatformCheck.refusal("macos-aarch64", "macos-x86-64", "hasten-1.0"))
                .contains("This archive is for macos-aarch64, but your Java is for macos-x86-64."
                        + " Use hasten-1.0-macos-x86-64.tar.gz, or hasten-1.0.tar.gz, which is for all platforms.");
    }

    @Test
    void alpineLinuxIsSentToTheArchiveForAllPlatforms() {
        String alpine = PlatformCheck.platform("Linux", "amd64", true);

        assertThat(PlatformCheck.refusal("linux-x86-64", alpine, "hasten-1.0").orElseThrow())
                .contains("linux-x86-64-musl", "Try hasten-1.0.tar.gz")
                .doesNotContain("musl.tar.gz");
    }
}
