package dev.weft.io.rules;

import dev.weft.core.Weight;
import dev.weft.core.util.Accents;
import dev.weft.io.text.Words;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import javax.xml.XMLConstants;
import javax.xml.parsers.ParserConfigurationException;
import javax.xml.parsers.SAXParser;
import javax.xml.parsers.SAXParserFactory;
import org.jspecify.annotations.Nullable;
import org.xml.sax.Attributes;
import org.xml.sax.InputSource;
import org.xml.sax.Locator;
import org.xml.sax.SAXException;
import org.xml.sax.SAXParseException;
import org.xml.sax.helpers.DefaultHandler;

/** Parses the XML form of SRGS. It reads nothing but the file: no DTD, and no external entity. */
final class XmlParser extends DefaultHandler {
  private static final String NAMESPACE = "http://www.w3.org/2001/06/grammar";
  private static final String FOREIGN = "foreign element";
  private static final Set<String> EXPANSIONS = Set.of("item", "one-of", "ruleref", "token", "tag");
  private static final Set<String> WITH_WORDS = Set.of("rule", "item", FOREIGN);
  private static final Map<String, Set<String>> ATTRIBUTES =
      Map.of(
          "grammar", Set.of("version", "mode", "root", "tag-format"),
          "rule", Set.of("id", "scope"),
          "item", Set.of("weight", "repeat", "repeat-prob"),
          "ruleref", Set.of("uri", "special", "type"),
          "meta", Set.of("name", "http-equiv", "content"),
          "lexicon", Set.of("uri", "type"));

  private final RuleFile file;
  private final Deque<Element> open = new ArrayDeque<>();
  private final StringBuilder text = new StringBuilder();
  private @Nullable Locator locator;
  private boolean lacksNamespace;

  /** The depth within an element whose content is no part of the grammar. */
  private int skipping;

  private record Element(
      String name, Map<String, String> attributes, long line, List<Phrase.Alternative> children) {
    String get(String attribute) {
      return attributes.getOrDefault(attribute, "");
    }

    Phrase sequence() {
      return new Phrase.Sequence(children.stream().map(Phrase.Alternative::phrase).toList());
    }
  }

  XmlParser(RuleFile file) {
    this.file = file;
  }

  void parse() {
    try {
      SAXParserFactory factory = SAXParserFactory.newDefaultNSInstance();
      factory.setFeature(XMLConstants.FEATURE_SECURE_PROCESSING, true);
      factory.setFeature("http://apache.org/xml/features/nonvalidating/load-external-dtd", false);
      factory.setFeature("http://xml.org/sax/features/external-general-entities", false);
      factory.setFeature("http://xml.org/sax/features/external-parameter-entities", false);
      SAXParser parser = factory.newSAXParser();
      parser.setProperty(XMLConstants.ACCESS_EXTERNAL_DTD, "");
      parser.parse(new InputSource(file.lines.keepingAccents().asReader()), this);
    } catch (SAXParseException e) {
      throw file.error(Math.max(1, e.getLineNumber()), "bad XML: " + e.getMessage());
    } catch (SAXException | IOException e) {
      throw file.error(line(), "bad XML: " + e.getMessage());
    } catch (ParserConfigurationException e) {
      throw new IllegalStateException("the JDK's XML reader lacks a feature", e);
    }
  }

  private long line() {
    return locator == null ? 1 : Math.max(1, locator.getLineNumber());
  }

  @Override
  public void setDocumentLocator(Locator source) {
    locator = source;
  }

  @Override
  public void skippedEntity(String name) {
    throw file.error(
        line(),
        "the entity &" + name + "; is not defined in the file, and nothing outside it is read");
  }

  @Override
  public void characters(char[] characters, int start, int length) {
    text.append(
        file.lines.checked(new String(characters, start, skipping > 0 ? 0 : length), line()));
  }

  @Override
  public void startElement(
      String uri, String localName, String qualifiedName, Attributes attributes) {
    file.checkDepth(open.size() + skipping, line());
    if (skipping > 0) {
      skipping++;
      return;
    }
    for (int i = 0; i < attributes.getLength() && !localName.equals("meta"); i++) {
      file.lines.checked(attributes.getValue(i), line());
    }
    String parent = open.isEmpty() ? "" : open.element().name;
    if (parent.isEmpty() && uri.isEmpty() && localName.equals("grammar")) {
      file.warn(line(), "<grammar> lacks xmlns=\"" + NAMESPACE + "\", which SRGS requires");
      lacksNamespace = true;
    }
    String name = uri.equals(NAMESPACE) || (uri.isEmpty() && lacksNamespace) ? localName : FOREIGN;
    if (!parent.isEmpty()) {
      takeWords();
    }
    if (!mayHold(parent, name)) {
      throw file.error(
          line(),
          parent.isEmpty()
              ? "expected <grammar> in the namespace " + NAMESPACE
              : "<" + qualifiedName + "> cannot stand in <" + parent + ">");
    }
    if (name.equals("metadata")
        || name.equals("example")
        || (name.equals(FOREIGN) && !WITH_WORDS.contains(parent))) {
      skipping = 1;
      return;
    }
    open.push(new Element(name, attributes(name, attributes), line(), new ArrayList<>()));
    if (name.equals("grammar")) {
      declare(open.element());
    } else if (name.equals(FOREIGN)) {
      file.warn(
          line(),
          "<" + qualifiedName + "> is no element of SRGS; its content is taken as optional");
    }
  }

  private static boolean mayHold(String parent, String name) {
    return switch (parent) {
      case "" -> name.equals("grammar");
      case "grammar" ->
          Set.of("rule", "meta", "metadata", "lexicon", "tag", FOREIGN).contains(name);
      case "one-of" -> name.equals("item") || name.equals(FOREIGN);
      default ->
          WITH_WORDS.contains(parent)
              && (EXPANSIONS.contains(name)
                  || name.equals(FOREIGN)
                  || (name.equals("example") && parent.equals("rule")));
    };
  }

  private Map<String, String> attributes(String element, Attributes all) {
    Map<String, String> own = new HashMap<>();
    for (int i = 0; i < all.getLength() && !element.equals(FOREIGN); i++) {
      if (all.getURI(i).isEmpty()
          && !ATTRIBUTES.getOrDefault(element, Set.of()).contains(all.getQName(i))) {
        throw file.error(
            line(), "<" + element + "> has no attribute " + Words.quote(all.getQName(i)));
      }
      own.put(all.getQName(i), Accents.composed(all.getValue(i).strip()));
    }
    return own;
  }

  private void declare(Element grammar) {
    if (grammar.get("version").isEmpty()) {
      file.warn(grammar.line, "<grammar> lacks version=\"1.0\", which SRGS requires");
    } else if (!grammar.get("version").equals("1.0")) {
      throw file.error(grammar.line, "<grammar> needs version=\"1.0\"");
    }
    Map.of(
            "mode",
            "mode",
            "root",
            "root",
            "language",
            "xml:lang",
            "base",
            "xml:base",
            "tag-format",
            "tag-format")
        .forEach((what, attribute) -> file.declare(what, grammar.get(attribute), grammar.line));
    Srgs.checkHeader(file);
  }

  /** Turns the text so far into tokens. Double quotes come in pairs, and join no words here. */
  private void takeWords() {
    String words = text.toString();
    text.setLength(0);
    if (words.isBlank()) {
      return;
    }
    if (!WITH_WORDS.contains(open.element().name)) {
      throw file.error(
          line(),
          "the text "
              + Words.quote(words.strip())
              + " cannot stand in <"
              + open.element().name
              + ">");
    }
    if (words.chars().filter(c -> c == '"').count() % 2 == 1) {
      throw file.error(line(), "a quoted token is never closed by \"");
    }
    add(Weight.ONE, Srgs.token(file, words.replace('"', ' '), line()));
  }

  private void add(Weight weight, Phrase phrase) {
    open.element().children.add(new Phrase.Alternative(weight, phrase));
  }

  @Override
  public void endElement(String uri, String localName, String qualifiedName) {
    if (skipping > 0) {
      skipping--;
      return;
    }
    String content = text.toString();
    if (open.element().name.equals("token") || open.element().name.equals("tag")) {
      text.setLength(0);
    }
    takeWords();
    Element done = open.pop();
    switch (done.name) {
      case "rule" -> define(done);
      case "item" ->
          add(
              done.attributes.containsKey("weight")
                  ? Srgs.weight(file, done.get("weight"), done.line)
                  : Weight.ONE,
              item(done));
      case "one-of" -> add(Weight.ONE, new Phrase.Choice(nonEmpty(done).children));
      case "ruleref" -> add(Weight.ONE, reference(done));
      case "token" -> add(Weight.ONE, Srgs.token(file, content, done.line));
      case "tag" -> {
        if (open.size() == 1) {
          file.header.add(new Phrase.Tag(content, done.line));
        } else {
          add(Weight.ONE, new Phrase.Tag(content, done.line));
        }
      }
      case FOREIGN ->
          add(
              Weight.ONE,
              done.children.isEmpty()
                  ? Phrase.NULL
                  : new Phrase.Repeat(done.sequence(), 0, 1, null, done.line));
      default -> {
        if (done.name.equals("meta") && done.get("name").equals("base")) {
          file.declare("meta base", done.get("content"), done.line);
        }
      }
    }
  }

  private Element nonEmpty(Element element) {
    if (element.children.isEmpty()) {
      throw file.error(element.line, "<" + element.name + "> is empty");
    }
    return element;
  }

  private void define(Element rule) {
    if (!Set.of("", "public", "private").contains(rule.get("scope"))) {
      throw file.error(
          rule.line, "the scope is public or private, not " + Words.quote(rule.get("scope")));
    }
    file.define(
        Srgs.ruleName(file, rule.get("id"), rule.line),
        rule.get("scope").equals("public"),
        nonEmpty(rule).sequence(),
        rule.line);
  }

  private Phrase item(Element item) {
    return item.attributes.containsKey("repeat")
        ? Srgs.repeat(
            file,
            item.sequence(),
            item.get("repeat"),
            item.attributes.get("repeat-prob"),
            item.line)
        : item.sequence();
  }

  private Phrase reference(Element ruleref) {
    if (ruleref.attributes.containsKey("uri") == ruleref.attributes.containsKey("special")) {
      throw file.error(ruleref.line, "<ruleref> needs either uri or special");
    }
    return ruleref.attributes.containsKey("uri")
        ? Srgs.reference(file, ruleref.get("uri"), ruleref.get("type"), ruleref.line)
        : Srgs.special(ruleref.get("special"))
            .orElseThrow(
                () -> file.error(ruleref.line, "the special rules are NULL, VOID and GARBAGE"));
  }
}
