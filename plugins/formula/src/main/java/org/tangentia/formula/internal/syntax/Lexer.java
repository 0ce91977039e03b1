package org.tangentia.formula.internal.syntax;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.tangentia.spi.InputException;

/** Splits a formula into tokens, and makes the errors that point at one of them. */
public final class Lexer {
  /** The limit on characters bounds the time and memory that a formula can demand. */
  private static final int MAX_LENGTH = 100_000;

  /** An error quotes this many characters before its position. */
  private static final int EXCERPT_BEFORE = 50;

  /** With this many after it, the indented excerpt fits a line of 80 characters. */
  private static final int EXCERPT_AFTER = 25;

  /**
   * A name, a number or an operator. A number leaves a final dot to the operator that follows, as
   * in 2.*X. A dot belongs to a name only before a letter, as in pose.rotation. The quantifiers are
   * possessive, so matching never backtracks.
   */
  private static final Pattern TOKEN =
      Pattern.compile(
          "[A-Za-z]\\w*+(?:\\.[A-Za-z]\\w*+)*+|(?:\\d++(?:\\.(?![*/^'])\\d*+)?|\\.\\d++)(?:[eE][-+]?\\d++)?|\\.[*/^']|[<>=]=|[-+*/^'(),;=\\n]");

  /** Spaces, or a comment from % to the end of its line. */
  private static final Pattern BLANK = Pattern.compile("[\\h\\r]++|%[^\\n]*+");

  /** A token and the index of its first character. The end of the text is the empty token. */
  record Token(String text, int position) {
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
    // Text that is pasted from a paper has a typographic minus and apostrophe.
    this.source = text.replace('\u2212', '-').replace('\u2019', '\'');
    this.errors = errors;
    if (source.length() > MAX_LENGTH) {
      throw errors.apply(
          "has " + source.length() + " characters, and a formula may have " + MAX_LENGTH);
    }
    Matcher token = TOKEN.matcher(source);
    Matcher blank = BLANK.matcher(source);
    int openParentheses = 0;
    for (int at = 0; at < source.length(); ) {
      if (blank.region(at, source.length()).lookingAt()) {
        at = blank.end();
        continue;
      }
      if (!token.region(at, source.length()).lookingAt()) {
        throw error(new Token("", at), advice(source.charAt(at)));
      }
      String word = token.group();
      openParentheses += word.equals("(") ? 1 : word.equals(")") ? -1 : 0;
      // A line break ends a statement, except within parentheses or after an operator.
      if (!word.equals("\n")
          || (openParentheses == 0
              && !tokens.isEmpty()
              && tokens.get(tokens.size() - 1).text.matches(".*[\\w)'.]"))) {
        tokens.add(new Token(word, at));
      }
      at = token.end();
    }
    tokens.add(new Token("", source.stripTrailing().length()));
  }

  private static String advice(char unexpected) {
    return switch (unexpected) {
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

  /** Returns whether the next token is one of these. */
  boolean at(String... texts) {
    return Arrays.asList(texts).contains(peek(0).text);
  }

  /** Consumes the next token if it is one of these, and returns whether it was. */
  boolean skip(String... texts) {
    boolean found = at(texts);
    next += found ? 1 : 0;
    return found;
  }

  InputException error(Token token, String cause) {
    int lineStart = source.lastIndexOf('\n', token.position - 1) + 1;
    int from = Math.max(lineStart, token.position - EXCERPT_BEFORE);
    int lineEnd = source.indexOf('\n', token.position);
    String excerpt =
        source.substring(
            from,
            Math.min(lineEnd < 0 ? source.length() : lineEnd, token.position + EXCERPT_AFTER));
    return errors.apply(
        "has a fault at character "
            + (token.position + 1)
            + ": "
            + cause
            + "\n    "
            + excerpt.replaceAll("\\p{C}", " ")
            + "\n    "
            + " ".repeat(token.position - from)
            + "^");
  }
}
