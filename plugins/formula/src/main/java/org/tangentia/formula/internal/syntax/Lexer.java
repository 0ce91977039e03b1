package org.tangentia.formula.internal.syntax;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.tangentia.spi.InputException;

/** The words and signs of a formula, and errors that point at one. */
public final class Lexer {
  static final int LONGEST = 100_000;

  private static final Pattern TOKEN =
      Pattern.compile(
          "[A-Za-z]\\w*+|(?:\\d++(?:\\.(?![*/^'])\\d*+)?|\\.\\d++)(?:[eE][-+]?\\d++)?|\\.[*/^']|[<>=]=|[-+*/^'(),;=\\n]");
  private static final Pattern BLANK = Pattern.compile("[\\h\\r]++|%[^\\n]*+");

  /** The end of the text is the token "". */
  record Token(String text, int place) {
    boolean isName() {
      return !text.isEmpty() && Character.isLetter(text.charAt(0));
    }

    boolean isNumber() {
      return text.matches("\\.?\\d.*");
    }

    String quoted() {
      return text.isEmpty() ? "the end" : text.equals("\n") ? "the line's end" : "'" + text + "'";
    }
  }

  private final String source;
  private final Function<String, InputException> errors;
  private final List<Token> tokens = new ArrayList<>();
  private int next;

  public Lexer(String text, Function<String, InputException> errors) {
    this.source = text.replace('\u2212', '-').replace('\u2019', '\'');
    this.errors = errors;
    if (source.length() > LONGEST) {
      throw errors.apply(
          "has " + source.length() + " characters, and a formula may have " + LONGEST);
    }
    Matcher token = TOKEN.matcher(source);
    Matcher blank = BLANK.matcher(source);
    int open = 0;
    for (int at = 0; at < source.length(); ) {
      if (blank.region(at, source.length()).lookingAt()) {
        at = blank.end();
        continue;
      }
      if (!token.region(at, source.length()).lookingAt()) {
        throw error(new Token("", at), advice(source.charAt(at)));
      }
      String word = token.group();
      open += word.equals("(") ? 1 : word.equals(")") ? -1 : 0;
      // A line goes on within parentheses, and after an operator.
      if (!word.equals("\n")
          || (open == 0
              && !tokens.isEmpty()
              && tokens.get(tokens.size() - 1).text.matches(".*[\\w)'.]"))) {
        tokens.add(new Token(word, at));
      }
      at = token.end();
    }
    tokens.add(new Token("", source.stripTrailing().length()));
  }

  private static String advice(char stranger) {
    return switch (stranger) {
      case '<', '>' -> "a constraint is written with <=, >= or ==";
      case '@' -> "the matrix product is written with *";
      case '\\' -> "write inv(A) * B";
      case ':', '[' ->
          "a formula can neither index nor join matrices; choose columns in data { }, and for several variables use a product manifold";
      default -> "this character has no meaning in a formula";
    };
  }

  Token peek(int ahead) {
    return tokens.get(Math.min(next + ahead, tokens.size() - 1));
  }

  Token take() {
    Token token = peek(0);
    next++;
    return token;
  }

  boolean at(String... texts) {
    return Arrays.asList(texts).contains(peek(0).text);
  }

  boolean skip(String... texts) {
    boolean found = at(texts);
    next += found ? 1 : 0;
    return found;
  }

  InputException error(Token token, String cause) {
    int lineStart = source.lastIndexOf('\n', token.place - 1) + 1;
    int from = Math.max(lineStart, token.place - 50);
    int lineEnd = source.indexOf('\n', token.place);
    String excerpt =
        source.substring(from, Math.min(lineEnd < 0 ? source.length() : lineEnd, token.place + 25));
    return errors.apply(
        "has a fault at character "
            + (token.place + 1)
            + ": "
            + cause
            + "\n    "
            + excerpt.replaceAll("\\p{C}", " ")
            + "\n    "
            + " ".repeat(token.place - from)
            + "^");
  }
}
