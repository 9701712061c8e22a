using System.Globalization;
using System.Runtime.CompilerServices;
using JsonEngine.Simd;

namespace JsonEngine.Loading;

/// <summary>A decimal number, exact as a 64-bit integer wherever it is one: <c>3016.0</c> and <c>1e3</c> are.</summary>
/// <param name="Value">The nearest double.</param>
/// <param name="Whole">The exact value, if it is whole and fits.</param>
/// <param name="Kind">What the number says about its column's type.</param>
internal readonly record struct JsonNumber(double Value, long? Whole, ValueKinds Kind)
{
    /// <summary>Up to here, a double holds every integer.</summary>
    public const long MaxExactDouble = 1L << 53;

    private const int MaxExponent = 1_000_000_000;

    private static ReadOnlySpan<double> ExactPowers =>
        [1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22];

    /// <summary>Also takes a plus sign and leading zeros, which numbers in quotes may have.</summary>
    [MethodImpl(Hot.Path)]
    public static bool TryParse(ReadOnlySpan<byte> text, out JsonNumber number)
    {
        number = default;
        bool isNegative = text is [(byte)'-', ..], hasPoint = false, isTruncated = false;
        int index = text is [(byte)'-' or (byte)'+', ..] ? 1 : 0, digits = 0;
        ulong mantissa = 0;
        long exponent = 0;
        for (; index < text.Length; index++)
        {
            uint digit = (uint)(text[index] - '0');
            if (digit <= 9)
            {
                bool fits = mantissa < 1_000_000_000_000_000_000;
                mantissa = fits ? mantissa * 10 + digit : mantissa;
                exponent += (fits ? 0 : 1) - (hasPoint ? 1 : 0);
                isTruncated |= !fits && digit != 0;
                digits++;
            }
            else if (text[index] == '.' && !hasPoint)
            {
                hasPoint = true;
            }
            else
            {
                break;
            }
        }

        bool isPlain = !hasPoint && index == text.Length;
        if (digits == 0 || (index < text.Length && !TryAddExponent(text[index..], ref exponent)))
        {
            return false;
        }

        long? whole = isTruncated ? null : ToWhole(mantissa, exponent, isNegative);
        double value = whole
            ?? (mantissa <= MaxExactDouble && exponent is < 0 and >= -22
                ? (isNegative ? -1.0 : 1.0) * (long)mantissa / ExactPowers[(int)-exponent]
                : double.Parse(text, NumberStyles.Float, CultureInfo.InvariantCulture));
        var kind = whole is >= -MaxExactDouble and <= MaxExactDouble ? ValueKinds.Integer
            : !isPlain ? ValueKinds.Fraction
            : whole is null ? ValueKinds.HugeInteger
            : ValueKinds.BigInteger;
        number = new JsonNumber(value, whole, kind);
        return true;
    }

    private static bool TryAddExponent(ReadOnlySpan<byte> text, ref long exponent)
    {
        var digits = text[(text is [_, (byte)'-' or (byte)'+', ..] ? 2 : 1)..];
        if ((text[0] | 0x20) != 'e' || digits.IsEmpty || digits.ContainsAnyExceptInRange((byte)'0', (byte)'9'))
        {
            return false;
        }

        long size = 0;
        foreach (byte digit in digits)
        {
            size = Math.Min(size * 10 + (digit - '0'), MaxExponent * 2L);
        }

        exponent += text[1] == '-' ? -size : size;
        return true;
    }

    [MethodImpl(Hot.Inline)]
    private static long? ToWhole(ulong mantissa, long exponent, bool isNegative)
    {
        if (mantissa == 0)
        {
            return 0;
        }

        for (; exponent < 0 && mantissa % 10 == 0; exponent++)
        {
            mantissa /= 10;
        }

        for (; exponent > 0 && mantissa <= ulong.MaxValue / 10; exponent--)
        {
            mantissa *= 10;
        }

        return exponent != 0 || mantissa > long.MaxValue + (isNegative ? 1UL : 0UL)
            ? null
            : isNegative ? (long)(0 - mantissa) : (long)mantissa;
    }
}
