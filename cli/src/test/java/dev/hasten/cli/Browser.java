package dev.hasten.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebDriverException;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;

/** Headless Chromium on a controller's page. Closing it fails if the console showed an error. */
final class Browser implements AutoCloseable {
    private static final Path SHOTS = Run.ROOT.resolve("cli/target/screenshots");

    private final ChromeDriver driver;

    Browser() {
        Optional<File> chromium = find("chromium", "chromium-browser", "google-chrome");
        Optional<File> chromedriver = find("chromedriver");
        assumeTrue(
                chromium.isPresent() && chromedriver.isPresent(),
                "Skipped: chromium and chromedriver are not both on the PATH.");
        ChromeOptions options = new ChromeOptions()
                .setBinary(chromium.get())
                .addArguments(
                        "--headless",
                        "--hide-scrollbars",
                        "--disable-gpu",
                        "--disable-quic",
                        "--no-first-run",
                        "--disable-dev-shm-usage",
                        "--disable-background-networking",
                        "--disable-component-update",
                        "--disable-sync");
        if (System.getProperty("user.name").equals("root")) {
            options.addArguments("--no-sandbox");
        }
        options.setCapability("goog:loggingPrefs", Map.of(LogType.BROWSER, "WARNING"));
        driver = new ChromeDriver(
                new ChromeDriverService.Builder()
                        .usingDriverExecutable(chromedriver.get())
                        .build(),
                options);
        look(1280, "light");
    }

    private static Optional<File> find(String... names) {
        return Stream.of(names)
                .flatMap(name -> Stream.of(System.getenv("PATH").split(File.pathSeparator))
                        .map(folder -> new File(folder, name)))
                .filter(File::canExecute)
                .findFirst();
    }

    /** Sets the width of the screen, and {@code light} or {@code dark}. */
    Browser look(int width, String scheme) {
        driver.executeCdpCommand(
                "Emulation.setDeviceMetricsOverride",
                Map.of("width", width, "height", 800, "deviceScaleFactor", 1, "mobile", false));
        driver.executeCdpCommand(
                "Emulation.setEmulatedMedia",
                Map.of("features", List.of(Map.of("name", "prefers-color-scheme", "value", scheme))));
        return this;
    }

    Browser open(URI address) {
        driver.get(address.toString());
        return this;
    }

    /** Leaves the page, which would otherwise go on asking a controller that stops. */
    void leave() {
        driver.get("about:blank");
    }

    /** The text that is shown in each element that a selector finds. */
    List<String> texts(String selector) {
        return ((List<?>) run(
                        "return [...document.querySelectorAll(arguments[0])].filter(one =>"
                                + " one.checkVisibility()).map(one => one.innerText ?? one.textContent)",
                        selector))
                .stream().map(Object::toString).toList();
    }

    Object run(String script, Object... arguments) {
        return driver.executeScript(script, arguments);
    }

    /** Waits until what a selector finds shows all of some texts. */
    Browser sees(String selector, String... texts) {
        await().atMost(Run.PATIENCE).pollInSameThread().untilAsserted(() -> {
            assertThat(texts(selector)).as("%s in %s", selector, texts("body")).isNotEmpty();
            Stream.of(texts)
                    .forEach(text ->
                            assertThat(String.join("\n", texts(selector))).contains(text));
        });
        return this;
    }

    /** Waits until a selector finds exactly these texts, in order. */
    Browser lists(String selector, String... texts) {
        await().atMost(Run.PATIENCE)
                .pollInSameThread()
                .untilAsserted(() -> assertThat(texts(selector)).containsExactly(texts));
        return this;
    }

    /** Acts on an element, again if it was being drawn anew. */
    private Browser on(By locator, Consumer<WebElement> action) {
        await().atMost(Run.PATIENCE)
                .pollInSameThread()
                .ignoreExceptionsInstanceOf(WebDriverException.class)
                .untilAsserted(() -> action.accept(driver.findElement(locator)));
        return this;
    }

    Browser click(String selector) {
        return on(By.cssSelector(selector), WebElement::click);
    }

    Browser follow(String link) {
        return on(By.linkText(link), WebElement::click);
    }

    Browser choose(String select, String value) {
        return click(select + " option[value='" + value + "']");
    }

    Browser type(String selector, CharSequence... keys) {
        return on(
                By.cssSelector(selector),
                element -> element.sendKeys(Keys.chord(Keys.CONTROL, "a"), Keys.DELETE, String.join("", keys)));
    }

    /** Presses keys, wherever the focus is. */
    Browser press(CharSequence... keys) {
        new Actions(driver).sendKeys(keys).perform();
        return this;
    }

    Browser confirm() {
        driver.switchTo().alert().accept();
        return this;
    }

    /** Answers a question that the page has put. */
    Browser answer(String text) {
        driver.switchTo().alert().sendKeys(text);
        return confirm();
    }

    /** The question that the page has put. */
    String question() {
        return driver.switchTo().alert().getText();
    }

    /** Presses Tab until the focus is on what a selector finds. */
    Browser tabTo(String selector) {
        for (int presses = 0;
                run("return document.activeElement.matches(arguments[0])", selector)
                        .equals(false);
                presses++) {
            assertThat(presses).as("presses of Tab on the way to %s", selector).isLessThan(100);
            press(Keys.TAB);
        }
        return this;
    }

    /** Sends more headers with every request, as a login proxy would. */
    Browser sending(Map<String, String> headers) {
        driver.executeCdpCommand("Network.enable", Map.of());
        driver.executeCdpCommand("Network.setExtraHTTPHeaders", Map.of("headers", headers));
        return this;
    }

    /** Lets no request through whose address has one of some patterns, until it is called with none. */
    Browser blocking(String... patterns) {
        driver.executeCdpCommand("Network.enable", Map.of());
        driver.executeCdpCommand("Network.setBlockedURLs", Map.of("urls", List.of(patterns)));
        return this;
    }

    /** Has downloads saved in a folder. */
    Browser savingIn(Path folder) {
        driver.executeCdpCommand(
                "Browser.setDownloadBehavior", Map.of("behavior", "allow", "downloadPath", folder.toString()));
        return this;
    }

    /** What axe-core finds wrong with the page's accessibility. */
    private List<?> barriers() throws IOException {
        if (run("return window.axe === undefined").equals(true)) {
            try (InputStream script = Browser.class.getResourceAsStream("/axe.min.js")) {
                driver.executeCdpCommand(
                        "Runtime.evaluate", Map.of("expression", new String(script.readAllBytes(), UTF_8)));
            }
        }
        return (List<?>) run("return axe.run({preload: false}).then(found => found.violations.map("
                + "rule => rule.id + ': ' + rule.nodes.slice(0, 3).map(node =>"
                + " node.html.slice(0, 120) + node.failureSummary)))");
    }

    /**
     * Checks that the page does not scroll sideways and has no barrier, and saves a picture of it for people to look
     * at.
     */
    Browser shoot(String name) throws IOException {
        await().pollInSameThread()
                .alias(name + " fits the screen")
                .until(() -> run("return document.documentElement.scrollWidth <= innerWidth")
                        .equals(true));
        Map<String, Object> clip = Map.of(
                "x",
                0,
                "y",
                0,
                "scale",
                1,
                "width",
                run("return document.documentElement.clientWidth"),
                "height",
                run("return document.documentElement.scrollHeight"));
        Object png = driver.executeCdpCommand(
                        "Page.captureScreenshot", Map.of("captureBeyondViewport", true, "clip", clip))
                .get("data");
        Files.write(
                Files.createDirectories(SHOTS).resolve(name + ".png"),
                Base64.getDecoder().decode(png.toString()));
        assertThat(barriers()).as("axe-core on %s", name).isEmpty();
        return this;
    }

    /** The console's errors and warnings since this was last asked. */
    List<String> complaints() {
        return driver.manage().logs().get(LogType.BROWSER).getAll().stream()
                .map(LogEntry::getMessage)
                .toList();
    }

    @Override
    public void close() {
        try {
            assertThat(complaints()).isEmpty();
        } finally {
            driver.quit();
        }
    }
}
