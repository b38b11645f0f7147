using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Lazaret.Epidemics;

/// <summary>
/// Arrays that are read in no order. With small pages nearly every read also misses the processor's table of pages,
/// so on Linux these ask for huge ones. It is only advice, and the system may ignore it.
/// </summary>
internal static partial class LargeArray
{
    private const nuint HugePage = 2 << 20;
    private const int AdviseHugePages = 14;

    /// <summary>An array whose items are not initialised.</summary>
    public static unsafe T[] Of<T>(int length)
        where T : unmanaged
    {
        nuint bytes = (nuint)length * (nuint)sizeof(T);
        if (bytes < 2 * HugePage || !OperatingSystem.IsLinux())
        {
            return GC.AllocateUninitializedArray<T>(length);
        }

        T[] array = GC.AllocateUninitializedArray<T>(length, pinned: true);
        nuint start = (nuint)Unsafe.AsPointer(ref array[0]), first = (start + HugePage - 1) & ~(HugePage - 1);
        _ = Advise(first, (start + bytes - first) & ~(HugePage - 1), AdviseHugePages);
        return array;
    }

    [LibraryImport("libc", EntryPoint = "madvise")]
    private static partial int Advise(nuint address, nuint length, int advice);
}
