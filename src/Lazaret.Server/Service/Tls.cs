using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Microsoft.AspNetCore.Server.Kestrel.Https;

namespace Lazaret.Server.Service;

/// <summary>The service's own certificate.</summary>
internal static class Tls
{
    /// <exception cref="InputException">The files cannot be read, or do not go together.</exception>
    public static HttpsConnectionAdapterOptions Load(string certificate, string? key)
    {
        try
        {
            using X509Certificate2 own = X509Certificate2.CreateFromPemFile(certificate, key);
            var chain = new X509Certificate2Collection();
            chain.ImportFromPemFile(certificate);

            // Windows cannot use a key that was read from PEM until it has been through PKCS #12.
            return new HttpsConnectionAdapterOptions
            {
                ServerCertificate = X509CertificateLoader.LoadPkcs12(own.Export(X509ContentType.Pkcs12), password: null),
                ServerCertificateChain = chain,
            };
        }
        catch (Exception error)
            when (error is IOException or UnauthorizedAccessException or CryptographicException or ArgumentException)
        {
            throw new InputException(
                certificate, $"Give a certificate and its key, unencrypted, as PEM files. {error.Message}", error);
        }
    }
}
