namespace JsonEngine;

/// <summary>How one engine fared in comparisons.</summary>
public sealed record EngineRating
{
    private const double Z = 1.959963984540054;

    /// <summary>The engine.</summary>
    public required string EngineId { get; init; }

    /// <summary>
    /// Its Bradley-Terry strength on the Elo scale: the mean is 1000, and a lead of 400 means odds of ten to one.
    /// Unlike the win rate, it allows for who the opponents were. Ratings compare only within a <see cref="Group"/>.
    /// </summary>
    public required double Rating { get; init; }

    /// <summary>The lower end of the 95% interval of <see cref="Rating"/>.</summary>
    public double RatingLow => Rating - (Z * StandardError);

    /// <summary>The upper end of the 95% interval of <see cref="Rating"/>.</summary>
    public double RatingHigh => Rating + (Z * StandardError);

    /// <summary>The same for engines that a chain of comparisons links. It counts from 1, the largest group first.</summary>
    public int Group { get; init; } = 1;

    /// <summary>Comparisons that it won outright.</summary>
    public required long Wins { get; init; }

    /// <summary>Comparisons in which another engine was better.</summary>
    public required long Losses { get; init; }

    /// <summary>Comparisons in which it shared first place.</summary>
    public required long Ties { get; init; }

    /// <summary>Comparisons that it took part in.</summary>
    public long Comparisons => Wins + Losses + Ties;

    /// <summary>The share of its comparisons that it won outright.</summary>
    public double WinRate => (double)Wins / Comparisons;

    /// <summary>The lower end of the 95% Wilson interval of <see cref="WinRate"/>.</summary>
    public double WinRateLow => Wins == 0 ? 0 : Wilson(-1);

    /// <summary>The upper end of the 95% Wilson interval of <see cref="WinRate"/>.</summary>
    public double WinRateHigh => Wins == Comparisons ? 1 : Wilson(+1);

    internal double StandardError { get; init; }

    private double Wilson(int side) =>
        (Wins + (Z * Z / 2) + (side * Z * Math.Sqrt((Wins * (1 - WinRate)) + (Z * Z / 4)))) / (Comparisons + (Z * Z));
}
