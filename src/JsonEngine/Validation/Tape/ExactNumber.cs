namespace JsonEngine.Validation;

/// <summary>
/// A JSON number read as the decimal that it spells, so that 0.3 is a multiple of 0.1 and integers beyond 2^53 stay apart.
/// Its value is sign × 0.digits × 10^magnitude, where the digits neither start nor end with 0.
/// </summary>
internal readonly ref struct ExactNumber
{
    /// <summary>The most digits that a divisor may have for its remainders to fit 64 bits.</summary>
    public const int MaxDivisorDigits = 18;

    // Far beyond any double, and far from overflowing.
    private const long MaxExponent = 1_000_000_000_000_000;

    // May have the decimal point inside it.
    private readonly ReadOnlySpan<byte> _digits;
    private readonly long _magnitude;

    public ExactNumber(ReadOnlySpan<byte> text)
    {
        int point = -1;
        int first = -1;
        int last = -1;
        int end = 0;
        for (; end < text.Length && (text[end] | 0x20) != 'e'; end++)
        {
            if (text[end] == '.')
            {
                point = end;
            }
            else if (text[end] > '0')
            {
                first = first < 0 ? end : first;
                last = end;
            }
        }

        if (first < 0)
        {
            return;
        }

        point = point < 0 ? end : point;
        Sign = text[0] == '-' ? -1 : 1;
        _digits = text[first..(last + 1)];
        DigitCount = first < point && point < last ? _digits.Length - 1 : _digits.Length;
        _magnitude = (first < point ? point - first : point - first + 1) + (end < text.Length ? ReadExponent(text[(end + 1)..]) : 0);
    }

    public int Sign { get; }

    public int DigitCount { get; }

    public bool IsWhole => Scale >= 0;

    // The power of ten of the last digit.
    private long Scale => _magnitude - DigitCount;

    public int CompareTo(ExactNumber other)
    {
        if (Sign != other.Sign || _magnitude != other._magnitude)
        {
            return Sign != other.Sign ? Sign - other.Sign : _magnitude < other._magnitude ? -Sign : Sign;
        }

        for (int i = 0, j = 0; i < _digits.Length && j < other._digits.Length; i++, j++)
        {
            i += _digits[i] == '.' ? 1 : 0;
            j += other._digits[j] == '.' ? 1 : 0;
            if (_digits[i] != other._digits[j])
            {
                return (_digits[i] - other._digits[j]) * Sign;
            }
        }

        return (DigitCount - other.DigitCount) * Sign;
    }

    public bool IsMultipleOf(ExactNumber divisor)
    {
        if (Sign == 0 || Scale < divisor.Scale)
        {
            return Sign == 0;
        }

        ulong modulus = divisor.DigitsModulo(ulong.MaxValue);
        ulong remainder = DigitsModulo(modulus);

        // A 64-bit modulus has fewer than 64 factors of two or five, so further zeros change nothing.
        for (long zeros = Math.Min(Scale - divisor.Scale, 64); zeros > 0 && remainder != 0; zeros--)
        {
            remainder = remainder * 10 % modulus;
        }

        return remainder == 0;
    }

    /// <summary>The same for every spelling of a number.</summary>
    public int Hash() => (DigitsModulo(999_999_999_999_999_989) + ((ulong)(_magnitude * Sign) * 0x9E3779B97F4A7C15)).GetHashCode();

    private static long ReadExponent(ReadOnlySpan<byte> text)
    {
        long exponent = 0;
        foreach (byte digit in text)
        {
            exponent = Utf8Text.IsDigit(digit) ? Math.Min((exponent * 10) + digit - '0', MaxExponent) : exponent;
        }

        return text[0] == '-' ? -exponent : exponent;
    }

    private ulong DigitsModulo(ulong modulus)
    {
        ulong remainder = 0;
        foreach (byte digit in _digits)
        {
            remainder = digit == '.' ? remainder : ((remainder * 10) + digit - '0') % modulus;
        }

        return remainder;
    }
}
