package dev.hasten.analysis.page;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class PageTest {
    @Test
    void usersTextStaysText() {
        String html = new Page("<b>name", "<i>sub")
                .heading("<u>head")
                .list(List.of("<script>alert(1)</script>"))
                .html();
        assertThat(html)
                .contains("&lt;b&gt;name", "&lt;script&gt;alert(1)")
                .doesNotContain("<b>name", "<i>sub", "<u>head", "<script>alert");
    }
}
