package org.tangentia.formula.internal.syntax;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.tangentia.spi.InputException;

/** Splits a formula into tokens, and makes the errors that point at one of them. */
public final class Lexer {
  /** The limit on characters bounds the time and memory that a formula can demand. */
  public static final int MAX_LENGTH = 100_000;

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
          "[A-Za-z]\\w*+(?:\\.[A-Za-z]\\w*+)*+|(?:\\d++(?:\\.(?![*/^'])\\d*+)?|\\.\\d++)(?:[eE][-+]?\\d++)?|\\.[*/^']|[<>=]=|[-+*/\\\\^'(){}\\[\\]:,;=\\n]");

  /** Spaces, or a comment from % to the end of its line. */
  private static final Pattern BLANK = Pattern.compile("[\\h\\r]++|%[^\\n]*+");

  /** A token and the index of its first character. The end of the text is the empty token. */
  record Token(String text, int position) {
    boolean isName() {
      return !text.isEmpty() && Character.isLetter(text.charAt(0));
    }

    boolean isNumber() {
      return !text.isEmpty()
          && Character.isDigit(text.charAt(text.length() > 1 && text.charAt(0) == '.' ? 1 : 0));
    }

    boolean endsOperand() {
      return isName() || isNumber() || text.endsWith("'") || isOneOf(")]}");
    }

    boolean isOneOf(String characters) {
      return text.length() == 1 && characters.contains(text);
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
    Deque<String> brackets = new ArrayDeque<>();
    for (int at = 0; at < source.length(); ) {
      if (blank.region(at, source.length()).lookingAt()) {
        at = blank.end();
        continue;
      }
      if (!token.region(at, source.length()).lookingAt()) {
        throw error(new Token("", at), advice(source.charAt(at)));
      }
      add(new Token(token.group(), at), brackets);
      at = token.end();
    }
    tokens.add(new Token("", source.stripTrailing().length()));
  }

  private void add(Token token, Deque<String> brackets) {
    Token previous = tokens.isEmpty() ? new Token("", 0) : tokens.get(tokens.size() - 1);
    boolean joins = "[".equals(brackets.peek());
    if (token.text.equals("\n")) {
      // A line break ends a statement or a row of a matrix, except within parentheses or after an
      // operator.
      if (previous.endsOperand() && (brackets.isEmpty() || joins)) {
        tokens.add(token);
      }
      return;
    }
    if (joins
        && previous.endsOperand()
        && token.position > previous.position + previous.text.length()
        && beginsOperand(token)) {
      tokens.add(new Token(",", token.position));
    }
    tokens.add(token);
    if (token.isOneOf("([{")) {
      brackets.push(token.text);
    } else if (token.isOneOf(")]}")) {
      brackets.poll();
    }
  }

  /**
   * Whether a token after a space begins a new entry of a matrix. As in MATLAB, [a -b] has two and
   * [a - b] one.
   */
  private boolean beginsOperand(Token token) {
    int after = token.position + 1;
    return token.isName()
        || token.isNumber()
        || token.isOneOf("([")
        || (token.isOneOf("+-")
            && after < source.length()
            && !Character.isWhitespace(source.charAt(after)));
  }

  private static String advice(char unexpected) {
    return switch (unexpected) {
      case '<', '>' ->
          "a constraint is written with <=, >= or ==, and an index cannot be a condition";
      case '@' -> "the matrix product is written with *";

      default -> "this character has no meaning in a formula";
    };
  }

  /** Whether the formula has one of the signs of a relation. */
  public boolean hasRelation() {
    return tokens.stream().anyMatch(token -> List.of("<=", ">=", "==").contains(token.text));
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

  /** Returns the error that points at a node of the parsed text. */
  public InputException error(Syntax node, String cause) {
    return error(new Token("", node.position), cause);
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
