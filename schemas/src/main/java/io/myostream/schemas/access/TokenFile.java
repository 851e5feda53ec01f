package io.myostream.schemas.access;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.io.CharConversionException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.security.SecureRandom;
import java.util.Base64;
import java.util.Collections;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;

/** Grants by the SHA-256 of their token. Tokens are random and long, so a plain hash keeps them. */
public record TokenFile(int version, Map<String, Grant> tokens) {
  /** No tokens: nobody is let in. */
  public static final TokenFile EMPTY = new TokenFile(1, Map.of());

  private static final int TOKEN_BYTES = 32;
  private static final SecureRandom RANDOM = new SecureRandom();
  private static final ObjectMapper JSON =
      JsonMapper.builder()
          .enable(
              DeserializationFeature.FAIL_ON_NULL_CREATOR_PROPERTIES,
              DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
          .build();

  public TokenFile {
    if (version != 1) {
      throw new IllegalArgumentException(
          "it has version " + version + ", but this release reads 1");
    }
    tokens = Collections.unmodifiableMap(new LinkedHashMap<>(tokens));
  }

  /** Reads a file, or refuses it without quoting from it. */
  public static TokenFile read(Path file) throws IOException {
    String refusal =
        file + " is not a token file of this release; make one with 'myostream tokens create'";
    try {
      TokenFile read = JSON.readValue(Files.readAllBytes(file), TokenFile.class);
      if (read == null || read.tokens.containsValue(null)) {
        throw new IllegalArgumentException(refusal);
      }
      return read;
    } catch (JsonProcessingException | CharConversionException e) {
      throw new IllegalArgumentException(refusal);
    }
  }

  /** Replaces a file in one step, so that a service never reads half of it. */
  public void write(Path file) throws IOException {
    Path next = file.resolveSibling(file.getFileName() + ".new");
    Files.writeString(next, JSON.writerWithDefaultPrettyPrinter().writeValueAsString(this) + "\n");
    Files.move(next, file, StandardCopyOption.ATOMIC_MOVE);
  }

  /** A new random token. */
  public static String newToken() {
    byte[] secret = new byte[TOKEN_BYTES];
    RANDOM.nextBytes(secret);
    return "myo_" + Base64.getUrlEncoder().withoutPadding().encodeToString(secret);
  }

  /** What a token grants, if it is known. */
  public Optional<Grant> grantOf(String token) {
    return Optional.ofNullable(tokens.get(hash(token)));
  }

  /** These tokens and one more. Refuses a name that is taken. */
  public TokenFile with(String token, Grant grant) {
    if (tokens.values().stream().anyMatch(other -> other.name().equals(grant.name()))) {
      throw new IllegalArgumentException(
          "there is a token named '" + grant.name() + "' already; revoke it first");
    }
    Map<String, Grant> all = new LinkedHashMap<>(tokens);
    all.put(hash(token), grant);
    return new TokenFile(version, all);
  }

  /** These tokens but one. Refuses an unknown name. */
  public TokenFile without(String name) {
    Map<String, Grant> all = new LinkedHashMap<>(tokens);
    if (!all.values().removeIf(grant -> grant.name().equals(name))) {
      throw new IllegalArgumentException("there is no token named '" + name + "'");
    }
    return new TokenFile(version, all);
  }

  /** The hash that a token is kept under. */
  public static String hash(String token) {
    try {
      return HexFormat.of()
          .formatHex(MessageDigest.getInstance("SHA-256").digest(token.getBytes(UTF_8)));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every Java runtime has SHA-256", e);
    }
  }
}
