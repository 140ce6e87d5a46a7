/* Does nothing. Linked with the command's libraries, it shows what loading them costs. */
int main(void)
{
    return 0;
}
