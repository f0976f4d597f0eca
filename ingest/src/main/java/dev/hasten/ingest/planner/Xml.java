package dev.hasten.ingest.planner;

import dev.hasten.ingest.BadFileException;
import dev.hasten.ingest.text.Source;
import dev.hasten.schemas.Json;
import java.io.CharConversionException;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import javax.xml.parsers.DocumentBuilder;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.w3c.dom.Element;
import org.xml.sax.SAXException;
import org.xml.sax.SAXParseException;
import org.xml.sax.helpers.DefaultHandler;

/** An element of a planner's XML file. A DOCTYPE is refused, so there are no entities. */
record Xml(Element element) {
    static Xml read(Source source, String name) throws IOException {
        try (InputStream in = source.open()) {
            DocumentBuilderFactory factory = DocumentBuilderFactory.newDefaultNSInstance();
            factory.setFeature("http://apache.org/xml/features/disallow-doctype-decl", true);
            factory.setAttribute("http://www.oracle.com/xml/jaxp/properties/maxElementDepth", Json.MAX_DEPTH);
            DocumentBuilder builder = factory.newDocumentBuilder();
            builder.setErrorHandler(new DefaultHandler());
            return new Xml(builder.parse(in).getDocumentElement());
        } catch (SAXException | CharConversionException e) {
            String cause = String.valueOf(e.getMessage());
            throw new BadFileException(
                    name + (e instanceof SAXParseException at ? ":" + at.getLineNumber() : ""),
                    cause.contains("DOCTYPE")
                            ? "The document has a DOCTYPE, which could pull in other files. Remove it."
                            : "This is not valid XML: " + cause + " Export the file again.");
        } catch (ParserConfigurationException e) {
            throw new IllegalStateException("The JDK's parser has these features.", e);
        }
    }

    String name() {
        return element.getLocalName();
    }

    /** The elements at a path of names below this one. */
    List<Xml> all(String... path) {
        List<Xml> found = List.of(this);
        for (String name : path) {
            List<Xml> deeper = new ArrayList<>();
            for (Xml parent : found) {
                for (org.w3c.dom.Node child = parent.element.getFirstChild();
                        child != null;
                        child = child.getNextSibling()) {
                    if (child instanceof Element own && name.equals(own.getLocalName())) {
                        deeper.add(new Xml(own));
                    }
                }
            }
            found = deeper;
        }
        return found;
    }

    /** An attribute, or else a child's text; empty if there is neither. */
    String text(String name) {
        if (element.hasAttribute(name)) {
            return element.getAttribute(name);
        }
        for (org.w3c.dom.Node child = element.getFirstChild(); child != null; child = child.getNextSibling()) {
            if (child instanceof Element own && name.equals(own.getLocalName())) {
                return own.getTextContent().strip();
            }
        }
        return "";
    }
}
