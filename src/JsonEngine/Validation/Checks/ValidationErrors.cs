namespace JsonEngine.Validation;

internal delegate ValidationError CountError(string pointer, int actual, int limit);

/// <summary>The wording of the common errors. Values are given as JSON text.</summary>
internal static class ValidationErrors
{
    public static ValidationError Required(string pointer, string name) =>
        new(pointer, "required", $"The required property {JsonExcerpt.Quote(name)} is missing.");

    public static ValidationError Type(string pointer, string expected, string actual) =>
        new(pointer, "type", $"Expected {expected} but found {actual}.");

    public static ValidationError Minimum(string pointer, string value, string limit) =>
        new(pointer, "minimum", $"{value} is less than the minimum of {limit}.");

    public static ValidationError Maximum(string pointer, string value, string limit) =>
        new(pointer, "maximum", $"{value} is greater than the maximum of {limit}.");

    public static ValidationError ExclusiveMinimum(string pointer, string value, string limit) =>
        new(pointer, "exclusiveMinimum", $"{value} is not greater than {limit}.");

    public static ValidationError ExclusiveMaximum(string pointer, string value, string limit) =>
        new(pointer, "exclusiveMaximum", $"{value} is not less than {limit}.");

    public static ValidationError MultipleOf(string pointer, string value, string divisor) =>
        new(pointer, "multipleOf", $"{value} is not a multiple of {divisor}.");

    public static ValidationError MinLength(string pointer, int actual, int limit) =>
        new(pointer, "minLength", limit == 1
            ? "The string must not be empty."
            : TooFew("string", actual, "character", "characters", limit));

    public static ValidationError MaxLength(string pointer, int actual, int limit) =>
        new(pointer, "maxLength", TooMany("string", actual, "character", "characters", limit));

    public static ValidationError MinItems(string pointer, int actual, int limit) =>
        new(pointer, "minItems", TooFew("array", actual, "item", "items", limit));

    public static ValidationError MaxItems(string pointer, int actual, int limit) =>
        new(pointer, "maxItems", TooMany("array", actual, "item", "items", limit));

    public static ValidationError MinProperties(string pointer, int actual, int limit) =>
        new(pointer, "minProperties", TooFew("object", actual, "property", "properties", limit));

    public static ValidationError MaxProperties(string pointer, int actual, int limit) =>
        new(pointer, "maxProperties", TooMany("object", actual, "property", "properties", limit));

    public static ValidationError Enum(string pointer, string value, string allowed) =>
        new(pointer, "enum", $"{value} is not one of {allowed}.");

    public static ValidationError Const(string pointer, string value, string expected) =>
        new(pointer, "const", $"Expected {expected} but found {value}.");

    public static ValidationError Pattern(string pointer, string value, string pattern) =>
        new(pointer, "pattern", $"{value} does not match the pattern {JsonExcerpt.Printable(pattern)}.");

    public static ValidationError Format(string pointer, string value, string format) =>
        new(pointer, "format", $"{value} is not {StringFormat.Describe(format)}.");

    public static ValidationError Reference(string pointer, string value, string target) =>
        new(pointer, "x-references", $"{value} is not among the values at {target}.");

    public static string TooFew(string subject, int actual, string one, string many, int limit) =>
        $"The {subject} has {actual} {(actual == 1 ? one : many)} but needs at least {limit}.";

    public static string TooMany(string subject, int actual, string one, string many, int limit) =>
        $"The {subject} has {actual} {(actual == 1 ? one : many)} but may have at most {limit}.";
}
