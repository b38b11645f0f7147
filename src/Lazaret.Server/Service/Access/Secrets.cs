using System.Buffers.Text;
using System.Security.Cryptography;
using System.Text;

namespace Lazaret.Server.Service.Access;

/// <summary>The secrets of tokens. They are 256 random bits, which nobody can guess, so a fast hash protects them.</summary>
internal static class Secrets
{
    public static string New() => "lz_" + Base64Url.EncodeToString(RandomNumberGenerator.GetBytes(32));

    public static string Hash(string secret) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(secret)));
}
