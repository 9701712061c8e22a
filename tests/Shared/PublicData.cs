namespace JsonEngine.Testing;

/// <summary>Public data sets with known answers. They keep their own licences, so they live beside the checkout.</summary>
internal static class PublicData
{
    public static string PathOf(string relativePath)
    {
        string root = Repository.PathOf("../shared/data");
        Repository.Require(Directory.Exists(root), $"The public data sets are not in {root}.");
        return Path.Combine(root, relativePath);
    }
}
